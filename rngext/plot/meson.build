py.install_sources(
  '__init__.py', '_common.py', '_distribution.py', '_overview.py', '_structure.py',
  subdir: 'rngext/plot',
)
