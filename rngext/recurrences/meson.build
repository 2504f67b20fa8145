py.install_sources(
  '__init__.py', 'base.py', 'combined.py', 'kiss.py', 'linear.py', 'multiple.py', 'primes.py',
  subdir: 'rngext/recurrences',
)
