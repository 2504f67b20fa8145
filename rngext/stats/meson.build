foreach name : ['_distance', '_kernels']
  py.extension_module(
    name,
    '_single' / name + '.pyx',
    dependencies: [numpy_dep, stats_dep],
    override_options: glue_options,
    install: true,
    subdir: 'rngext/stats/_single',
  )
endforeach
