# Python sources, stubs and py.typed are installed as they lie. A package has a meson.build of
# its own only for what it compiles.
python_files = run_command(
  py, files('../tools/python_files.py'), meson.current_source_dir(), check: true,
).stdout().strip().split('\n')
sources = []
foreach name : python_files
  sources += name.strip()
endforeach
py.install_sources(sources, subdir: 'rngext', preserve_path: true)

# The hot loops are in src/. Cython's glue gains nothing from more than this, and compiles slowly.
glue_options = ['optimization=1']
foreach package : ['bitgen', 'compat', 'generator', 'jit', 'stats', 'streams', 'variates']
  subdir(package)
endforeach
