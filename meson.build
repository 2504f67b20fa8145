project(
  'rngext',
  'c',
  version: '1.2.0',
  license: 'BSD-3-Clause',
  meson_version: '>=1.4',
  default_options: ['c_std=c11', 'buildtype=release'],
)

cc = meson.get_compiler('c')
if host_machine.system() == 'windows' and cc.get_id() == 'gcc'
  # Debian's cross compiler has only msvcrt, which will do for the driver, as that has no Python.
  if not get_option('driver') and not cc.has_define('_UCRT', prefix: '#include <stdlib.h>')
    error(
      'rngext needs the UCRT form of MinGW-w64, which shares its C library with Python and NumPy.',
      'This compiler uses msvcrt. In MSYS2, install mingw-w64-ucrt-x86_64-gcc, and put',
      'ucrt64\\bin first on the PATH.',
    )
  endif
  # Windows aligns the stack to 16 bytes, and GCC spills wider vectors there as if it were more.
  unaligned_moves = '-Wa,-muse-unaligned-vector-move'
  if not cc.has_argument(unaligned_moves)
    error('The AVX kernels need binutils 2.38 or later on Windows')
  endif
  # Python's headers learn that the system has 64 bits only from Microsoft's compiler.
  add_project_arguments(unaligned_moves, '-DMS_WIN64=', language: 'c')
  add_project_link_arguments('-static', language: 'c')  # users have no MinGW libraries
elif cc.get_argument_syntax() == 'msvc'
  warning('This compiler builds only the slow, scalar kernels. Set CC=gcc to use MinGW-w64.')
endif

if not get_option('driver')
  add_languages('cython', native: false)
  # Cython's own pickles would tie saved objects to one build.
  add_project_arguments('-Xauto_pickle=False,autotestdict=False', language: 'cython')
endif

subdir('src')

if get_option('driver')
  # Parts that the driver does not call are linked too, so that nothing in them is left undefined.
  parts = [samplers_dep, variates_dep]
  foreach part : [compat_dep, jit_dep, stats_dep, streams_dep]
    parts += part.as_link_whole()
  endforeach
  # With these arguments a square root is the processor's. MinGW's function rounds twice.
  executable('driver', 'tests/release/driver.c', c_args: exact_float_args, dependencies: parts)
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
