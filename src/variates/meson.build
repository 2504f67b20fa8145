# Lets the checks of an array run on vectors. It changes no value.
check_args = cc.get_supported_arguments('-fno-trapping-math')

variate_sets = []
foreach name, args : set_args
  foreach form, form_args : {'single': ['-DRX_SINGLE'], 'array': []}
    variate_sets += static_library(
      'distributions_' + form + '_' + name,
      'distributions.c',
      c_args: args + check_args + form_args,
      include_directories: '..',
      override_options: ['warning_level=2'],
      gnu_symbol_visibility: 'hidden',
    )
  endforeach
endforeach

variates_dep = declare_dependency(
  dependencies: kernels_dep,
  link_with: static_library(
    'variates',
    'inversion.c',
    'tables.c',
    'walk.c',
    c_args: kernel_args + available,
    include_directories: '..',
    link_with: variate_sets,
    override_options: ['warning_level=2'],
    gnu_symbol_visibility: 'hidden',
  ),
)
