#!/bin/sh
# Usage: ./pgo.sh [OPTIONS]    Builds with counters, runs the program, and builds with its profile.
set -eu
plugin=$(pkg-config --variable=plugin symrange)
llvm=$(pkg-config --variable=llvm_bindir symrange)
export SYMRANGE_OPTIONS="${1-}" RUSTC_BOOTSTRAP=1
# Cargo rebuilds when RUSTFLAGS change, but watches neither the plugin's file nor its options.
key=$(echo "$SYMRANGE_OPTIONS" | cat - "$plugin" | cksum | cut -d ' ' -f 1)
flags="-Zllvm-plugins=$plugin --cfg=symrange_$key"

# Both builds load the plugin: it may edit a function before rustc adds the counters, and a profile
# fits only a function with the same branches.
LLVM_PROFILE_FILE=grid.profraw RUSTFLAGS="$flags -Cprofile-generate" cargo run --release
"$llvm/llvm-profdata" merge grid.profraw -o grid.profdata
RUSTFLAGS="$flags -Cprofile-use=$PWD/grid.profdata" cargo build --release
