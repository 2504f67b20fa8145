foreach name : ['_draws', '_seeding']
  py.extension_module(
    name,
    name + '.pyx',
    dependencies: [numpy_dep, compat_dep, kernels_dep.partial_dependency(includes: true)],
    override_options: glue_options,
    install: true,
    subdir: 'rngext/compat',
  )
endforeach
