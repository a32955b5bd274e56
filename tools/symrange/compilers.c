/* What the stand-ins for Clang and rustc share. */
#include "run.h"

#include <llvm/Config/llvm-config.h>
#include <stdlib.h>

int start_record(sr_arena *arena, const char *record) {
  const char *certificates = variable_or(CERTIFY_VARIABLE, NULL);
  if (certificates)
    setenv("SYMRANGE_OPTIONS",
           SR_JOIN(arena, variable_or("SYMRANGE_OPTIONS", ""), ",certify=", certificates), true);
  setenv("SYMRANGE_RECORD", absolute_path(arena, record), true);
  FILE *out = cli_open_output(record);
  return out ? cli_close_output(out, record) : EXIT_BAD_INPUT;
}

int check_llvm(sr_arena *arena, const char *compiler, const char *version, const char *advice) {
  long major = strtol(version, NULL, 10);
  if (major == LLVM_VERSION_MAJOR) return EXIT_OK;
  return cli_error(
      compiler,
      SR_JOIN(arena,
              major ? SR_JOIN(arena, "it has LLVM ", sr_int_text(arena, major)) : "it has no LLVM",
              ", but the plugin was built for LLVM ", sr_int_text(arena, LLVM_VERSION_MAJOR), "; ",
              advice));
}
