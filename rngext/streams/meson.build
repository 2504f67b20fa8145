py.extension_module(
  '_cells',
  '_cells.pyx',
  dependencies: [numpy_dep, streams_dep],
  override_options: glue_options,
  install: true,
  subdir: 'rngext/streams',
)
