# The C library. It holds no Python, so it also builds by itself for other processors.

math_dep = cc.find_library('m', required: false)
# A fused multiply-add is written where one is meant.
exact_float_args = cc.get_supported_arguments('-ffp-contract=off', '-fno-math-errno')
kernel_args = exact_float_args + cc.get_supported_arguments(
  '-falign-functions=64',  # a callback that straddles two cache lines is 10% slower
  '-fno-tree-ter',         # GCC would undo the interleaving of independent vectors
)
# Skylake decodes a loop anew each time round if a jump in it touches a 32-byte boundary.
if host_machine.cpu_family() == 'x86_64'
  kernel_args += cc.first_supported_argument(
    '-mbranches-within-32B-boundaries', '-Wa,-mbranches-within-32B-boundaries',
  )
endif
if not get_option('int128')
  kernel_args += '-DRX_NO_INT128'
endif

instruction_sets = {'scalar': []}
if cc.get_argument_syntax() == 'gcc' and host_machine.endian() == 'little'
  if host_machine.cpu_family() == 'x86_64'
    instruction_sets += {'avx2': ['-mavx2', '-mfma'], 'avx512': ['-mavx512f', '-mavx512dq']}
  elif host_machine.cpu_family() == 'aarch64'
    instruction_sets += {'neon': []}
  endif
endif

# The arguments that compile a file for each set, and those that tell other files which exist.
set_args = {}
available = []
foreach name, flags : instruction_sets
  set_args += {name: kernel_args + flags + ['-DRX_SET=' + name, '-DRX_BUILD_' + name.to_upper()]}
  available += '-DRX_HAVE_' + name.to_upper()
endforeach

kernel_sets = []
foreach name, args : set_args
  kernel_sets += static_library(
    'kernels_' + name,
    'vector/kernels.c',
    c_args: args,
    override_options: ['warning_level=2'],
    gnu_symbol_visibility: 'hidden',
  )
endforeach

kernels_dep = declare_dependency(
  include_directories: '.',
  dependencies: math_dep,
  link_with: static_library(
    'kernels',
    'block.c',
    'bulk.c',
    'dispatch.c',
    'families/kiss99.c',
    'families/lcg.c',
    'families/lcg128.c',
    'families/lcg32.c',
    'families/lcg_pow2.c',
    'families/mrg.c',
    'families/mrg32k3a.c',
    'families/wichmann_hill.c',
    'words.c',
    c_args: kernel_args + available,
    link_with: kernel_sets,
    override_options: ['warning_level=2'],
    gnu_symbol_visibility: 'hidden',
  ),
)

foreach part : ['samplers', 'variates', 'streams', 'jit', 'compat', 'stats']
  subdir(part)
endforeach
