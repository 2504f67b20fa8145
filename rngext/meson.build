fs = import('fs')
py.install_sources('__init__.py', '_checkout.py', 'random.py', 'py.typed', subdir: 'rngext')

foreach name : [
  '__main__', 'bitgen', 'catalogue', 'cli', 'compat', 'dask', 'generator', 'io', 'plot',
  'recurrences', 'stats', 'streams', 'theory', 'variates',
]
  if fs.exists(name / 'meson.build')
    subdir(name)
  elif fs.exists(name + '.py')
    py.install_sources(name + '.py', subdir: 'rngext')
  endif
endforeach
