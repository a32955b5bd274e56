/* Other programs, and where this one and its plugin are. A command ends with a null. */
#ifndef SR_TOOL_PROCESS_H
#define SR_TOOL_PROCESS_H

#include "files.h"

/* A shell's status for a command that cannot be run. */
enum { EXIT_CANNOT_RUN = 127 };

/* Runs a command, and returns its status as a shell would, or the negated errno if it does not
 * start. Its standard output goes to `output`, unless that is null. */
int run_process(sr_arena *arena, const char *const *command, bytes *output);
/* Becomes the command. Returns only if it cannot, with a message. */
int become(const char *const *command);

void add_words(sr_arena *arena, strings *command, const char *const *words);
#define ADD_WORDS(arena, command, ...)                                                             \
  add_words(arena, command, (const char *const[]){__VA_ARGS__, NULL})

/* The value of an environment variable, or `otherwise` if it is unset or empty. */
const char *variable_or(const char *name, const char *otherwise);
/* The Clang of the tool's own LLVM, unless SYMRANGE_CLANG names another. */
const char *chosen_clang(void);
const char *absolute_path(sr_arena *arena, const char *path);

/* Both give null, with a message, on failure. */
const char *own_path(sr_arena *arena);
const char *plugin_path(sr_arena *arena);

#endif
