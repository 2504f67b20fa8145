project(
  'rngext',
  'c', 'cython',
  version: '1.0.0',
  license: 'BSD-3-Clause',
  meson_version: '>=1.4',
  default_options: ['c_std=c11', 'buildtype=release'],
)

py = import('python').find_installation(pure: false)
cc = meson.get_compiler('c')

numpy_include = run_command(
  py, '-c', 'import numpy; print(numpy.get_include())', check: true,
).stdout().strip()
numpy_dep = declare_dependency(
  compile_args: ['-I' + numpy_include, '-DNPY_NO_DEPRECATED_API=NPY_2_0_API_VERSION'],
)

subdir('src')
subdir('rngext')
