stream_sets = []
foreach name, args : set_args
  stream_sets += static_library(
    'streams_' + name,
    'kernels.c',
    c_args: args,
    include_directories: '..',
    override_options: ['warning_level=2'],
    gnu_symbol_visibility: 'hidden',
  )
endforeach

streams_dep = declare_dependency(
  include_directories: '..',
  link_with: static_library(
    'streams',
    'array.c',
    'cell.c',
    'plan.c',
    c_args: kernel_args + available,
    include_directories: '..',
    link_with: stream_sets,
    override_options: ['warning_level=2'],
    gnu_symbol_visibility: 'hidden',
  ),
)
