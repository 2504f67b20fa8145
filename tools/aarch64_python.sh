#!/usr/bin/env bash
# Makes FOLDER/python: Debian's Python for aarch64, run by qemu, with rngext cross-compiled for it.
# Needs Debian with qemu-user and gcc-aarch64-linux-gnu. It installs nothing outside the folder.
#
# Usage: aarch64_python.sh FOLDER PIP [REQUIREMENT...]
set -euo pipefail
mkdir -p "$1"
folder=$(realpath "$1") pip=$2
shift 2
root=$folder/sysroot

if [[ ! -x $root/usr/bin/python3 ]]; then
  mkdir -p "$folder"/apt/{lists,archives}/partial
  apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Debug::NoLocking=1
    -o APT::Sandbox::User="$(id -un)" -o Dir::State::status=/dev/null
    -o Dir::State="$folder/apt" -o Dir::Cache="$folder/apt")
  "${apt[@]}" update
  "${apt[@]}" install --download-only --no-install-recommends python3 libpython3-dev libstdc++6
  for package in "$folder"/apt/archives/*.deb; do dpkg --extract "$package" "$root"; done
fi

# The script gives its own name as Python's, so that subprocesses run under qemu too.
cat >"$folder/python" <<END
#!/bin/sh
export PYTHONHOME="$root/usr" PYTHONPATH="$folder/packages"
exec qemu-aarch64 -L "$root" -0 "$folder/python" "$root/usr/bin/python3" "\$@"
END
chmod +x "$folder/python"
version=$("$folder/python" -c 'import sysconfig; print(sysconfig.get_python_version())')

install=("$pip" install -q --upgrade --target "$folder/packages" --python-version "$version"
  --only-binary :all: --platform={linux,manylinux2014,manylinux_2_{26,27,28}}_aarch64)
"${install[@]}" "$@"

cat >"$folder/cross.ini" <<END
[binaries]
c = 'aarch64-linux-gnu-gcc'
ar = 'aarch64-linux-gnu-ar'
strip = 'aarch64-linux-gnu-strip'
python = '$folder/python'
[built-in options]
c_args = ['-idirafter', '$root/usr/include']
[host_machine]
system = 'linux'
cpu_family = 'aarch64'
cpu = 'aarch64'
endian = 'little'
END
# A wheel, because Numba finds rngext by its entry point, which `meson install` does not write.
rm -rf "$folder/wheel"
_PYTHON_HOST_PLATFORM=linux-aarch64 "$pip" wheel -q --no-deps --wheel-dir "$folder/wheel" \
  -Csetup-args=--cross-file="$folder/cross.ini" -Csetup-args=-Dwerror=true "$(dirname "$0")/.."
"${install[@]}" --no-deps "$folder"/wheel/*.whl
