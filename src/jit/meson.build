jit_dep = declare_dependency(
  dependencies: streams_dep,
  link_with: static_library(
    'jit',
    'chunk.c',
    'stream.c',
    c_args: kernel_args,
    include_directories: '..',
    override_options: ['warning_level=2'],
    gnu_symbol_visibility: 'hidden',
  ),
)
