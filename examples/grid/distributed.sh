#!/bin/sh
# Usage: ./distributed.sh [OPTIONS]    ThinLTO with back ends that can run on other machines.
set -eu
plugin=$(pkg-config --variable=plugin symrange)
clang=$(pkg-config --variable=llvm_bindir symrange)/clang
options=-symrange-options=${1-}

compile() {
  "$clang" -O2 -fplugin="$plugin" -fpass-plugin="$plugin" -mllvm "$options" -c "$@"
}

compile -flto=thin main.c element.c
# The thin link and the final link optimise nothing, so they need no plugin.
"$clang" -flto=thin -fuse-ld=lld -Wl,--thinlto-index-only main.o element.o
for unit in main element; do
  # With -fthinlto-index, Clang 22 and older ignore -fpass-plugin. So a back end takes two steps.
  "$clang" -O2 -x ir $unit.o -fthinlto-index=$unit.o.thinlto.bc -c -emit-llvm -o $unit.bc
  compile $unit.bc -o $unit.native.o
done
"$clang" -fuse-ld=lld main.native.o element.native.o -o grid
