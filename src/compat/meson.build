# Other systems round after every operation, so nothing here may be fused.
compat_dep = declare_dependency(
  include_directories: '.',
  dependencies: math_dep,
  link_with: static_library(
    'compat',
    'java.c',
    'r_beta.c',
    'r_binomial.c',
    'r_continuous.c',
    'r_distributions.c',
    'r_gamma.c',
    'r_huge_binomial.c',
    'r_multinomial.c',
    'r_poisson.c',
    'r_recycling.c',
    'r_sample.c',
    'r_weights.c',
    c_args: exact_float_args + (get_option('int128') ? [] : ['-DRX_NO_INT128']),
    include_directories: '..',
    override_options: ['warning_level=2'],
    gnu_symbol_visibility: 'hidden',
  ),
)
