py.install_sources(
  '__init__.py', '_binary.py', '_cells.py', '_dialect.py', '_encoding.py', '_excel.py',
  '_expression.py', '_layout.py', '_read.py', '_request.py', '_text.py', '_wording.py',
  subdir: 'rngext/io',
)
