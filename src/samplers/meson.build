sampler_sets = []
foreach name, args : set_args
  sampler_sets += static_library(
    'samplers_' + name,
    'kernels.c',
    c_args: args,
    include_directories: '..',
    override_options: ['warning_level=2'],
    gnu_symbol_visibility: 'hidden',
  )
endforeach

samplers_dep = declare_dependency(
  dependencies: kernels_dep,
  link_with: static_library(
    'samplers',
    'binomial.c',
    'bounded.c',
    'choice.c',
    'distributions.c',
    'formulas.c',
    'gamma.c',
    'gamma_family.c',
    'geometric.c',
    'installed.c',
    'integers.c',
    'poisson.c',
    'shuffle.c',
    'subsets.c',
    'tape.c',
    'ziggurat.c',
    'ziggurat_tables.c',
    c_args: kernel_args + available,
    include_directories: '..',
    link_with: sampler_sets,
    override_options: ['warning_level=2'],
    gnu_symbol_visibility: 'hidden',
  ),
)
