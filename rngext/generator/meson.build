py.extension_module(
  '_methods',
  '_methods.pyx',
  dependencies: [numpy_dep, samplers_dep],
  override_options: glue_options,
  install: true,
  subdir: 'rngext/generator',
)
