#!/bin/sh
# Usage: ./pgo.sh [OPTIONS]    Builds with counters, runs the program, and builds with its profile.
set -eu
plugin=$(pkg-config --variable=plugin symrange)
llvm=$(pkg-config --variable=llvm_bindir symrange)

# The first build needs your hardening flags, like the second, but not the plugin.
"$llvm/clang" -O2 -fprofile-instr-generate main.c element.c -o grid
LLVM_PROFILE_FILE=grid.profraw ./grid
"$llvm/llvm-profdata" merge grid.profraw -o grid.profdata

"$llvm/clang" -O2 -fprofile-use=grid.profdata -fplugin="$plugin" -fpass-plugin="$plugin" \
  -mllvm -symrange-options="${1-}" -c main.c element.c
"$llvm/clang" main.o element.o -o grid
