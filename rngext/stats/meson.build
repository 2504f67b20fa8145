py.extension_module(
  '_kernels',
  '_single/_kernels.pyx',
  dependencies: stats_dep,
  override_options: glue_options,
  install: true,
  subdir: 'rngext/stats/_single',
)
