project(
  'rngext',
  'c',
  version: '1.0.0',
  license: 'BSD-3-Clause',
  meson_version: '>=1.4',
  default_options: ['c_std=c11', 'buildtype=release'],
)

if not get_option('driver')
  add_languages('cython', native: false)
  # Cython's own pickles would tie saved objects to one build.
  add_project_arguments('-Xauto_pickle=False,autotestdict=False', language: 'cython')
endif

cc = meson.get_compiler('c')
subdir('src')

if get_option('driver')
  executable('driver', 'tests/release/driver.c', dependencies: kernels_dep)
  subdir_done()
endif

py = import('python').find_installation(pure: false)
numpy_include = run_command(
  py, '-c', 'import numpy; print(numpy.get_include())', check: true,
).stdout().strip()
# Not include_directories, which meson refuses for a virtual environment inside the checkout.
numpy_dep = declare_dependency(
  compile_args: ['-I' + numpy_include, '-DNPY_NO_DEPRECATED_API=NPY_2_0_API_VERSION'],
)

subdir('rngext')
