#!/bin/sh
# Usage: ./build.sh [OPTIONS]    `rustc -vV` must show the plugin's major version of LLVM.
set -eu
plugin=$(pkg-config --variable=plugin symrange)
export SYMRANGE_OPTIONS="${1-}"
# Cargo rebuilds when RUSTFLAGS change, but watches neither the plugin's file nor its options.
key=$(echo "$SYMRANGE_OPTIONS" | cat - "$plugin" | cksum | cut -d ' ' -f 1)

RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Zllvm-plugins=$plugin --cfg=symrange_$key" cargo build --release
