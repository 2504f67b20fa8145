py.install_sources(
  '__init__.py',
  '_draws.pyi',
  '_python.py',
  '_r.py',
  '_r_seed.py',
  '_rand48.py',
  subdir: 'rngext/compat',
)

py.extension_module(
  '_draws',
  '_draws.pyx',
  dependencies: numpy_dep,
  install: true,
  subdir: 'rngext/compat',
)
