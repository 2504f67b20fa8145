py.install_sources(
  '__init__.py', '_generate.py', '_options.py', '_output.py', '_plot.py', '_root.py',
  '_sources.py', '_test.py', '_theory.py',
  subdir: 'rngext/cli',
)
