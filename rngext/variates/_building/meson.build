py.extension_module(
  '_sums',
  '_sums.pyx',
  c_args: exact_float_args,
  override_options: glue_options,
  install: true,
  subdir: 'rngext/variates/_building',
)
