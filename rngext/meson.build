py.install_sources(
  '__init__.py',
  '__main__.py',
  '_checkout.py',
  'catalogue.py',
  'dask.py',
  'generator.py',
  'py.typed',
  'random.py',
  'streams.py',
  subdir: 'rngext',
)

foreach package : [
  'bitgen', 'cli', 'compat', 'io', 'plot', 'recurrences', 'stats', 'theory', 'variates',
]
  subdir(package)
endforeach
