py.install_sources(
  '__init__.py',
  '_engine.pyi',
  'base.py',
  'classes.py',
  'families.py',
  'kernels.py',
  'spacing.py',
  'threads.py',
  subdir: 'rngext/bitgen',
)

py.extension_module(
  '_engine',
  '_engine.pyx',
  dependencies: [numpy_dep, kernels_dep],
  install: true,
  subdir: 'rngext/bitgen',
)
