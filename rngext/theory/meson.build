py.install_sources(
  '__init__.py', 'analysis.py', 'fitness.py', 'lattice.py', 'periods.py', 'recovery.py',
  'search.py', 'spectral.py', 'subject.py', 'text.py',
  subdir: 'rngext/theory',
)
