#!/bin/sh
# Usage: ./thinlto.sh [OPTIONS]    ThinLTO with a cache.
set -eu
plugin=$(pkg-config --variable=plugin symrange)
clang=$(pkg-config --variable=llvm_bindir symrange)/clang
# lld's cache key covers -mllvm flags, but neither the plugin's file nor the environment.
options=-symrange-options=${1-},cache-key=$(cksum <"$plugin" | cut -d ' ' -f 1)

"$clang" -O2 -flto=thin -fplugin="$plugin" -fpass-plugin="$plugin" -mllvm "$options" \
  -c main.c element.c
"$clang" -O2 -flto=thin -fuse-ld=lld -Wl,--thinlto-cache-dir=cache \
  -Wl,--load-pass-plugin="$plugin" -Wl,-mllvm=-load="$plugin" -Xlinker -mllvm="$options" \
  main.o element.o -o grid
