foreach name : ['_drawing', '_tables', '_named', '_rows']
  py.extension_module(
    name,
    name + '.pyx',
    c_args: exact_float_args,
    dependencies: [numpy_dep, variates_dep],
    override_options: glue_options,
    install: true,
    subdir: 'rngext/variates',
  )
endforeach
subdir('_building')
