/* symrange run: a build whose compilers are stand-ins.
 *
 * A stand-in is a script that calls this tool, which adds its flags to those of the build and then
 * becomes the real compiler. So no variable or file of flags is touched, and a build system that
 * remembers its compiler goes on working outside `symrange run`.
 *
 *   .symrange/KEY/bin/         the stand-ins for one choice of plugin and settings
 *   .symrange/KEY/NAME.yaml    the record of each crate; that of C or C++ is beside its output
 *   .symrange/current          a link to the KEY of the last run
 *   .symrange/certificates/ */
#ifndef SR_TOOL_RUN_H
#define SR_TOOL_RUN_H

#include "cli.h"
#include "process.h"

#define RUN_FOLDER ".symrange"
#define CURRENT_LINK "current"
#define RECORD_SUFFIX ".symrange.opt.yaml"

/* What a run tells its stand-ins. Their scripts set those that are not set already. */
#define HOME_VARIABLE "SYMRANGE_HOME"
#define HARDEN_VARIABLE "SYMRANGE_HARDEN"
#define CERTIFY_VARIABLE "SYMRANGE_CERTIFY"
#define RUSTC_VARIABLE "SYMRANGE_RUSTC"
#define JOURNAL_VARIABLE "SYMRANGE_JOURNAL"

typedef struct {
  bool hardens, certifies;
} settings;

/* run.c. Takes the options that are next, if any. */
settings take_settings(cli_arguments *arguments);
/* Returns the status of the command, or the exit code for why it was not run. */
int run_build(sr_arena *arena, settings chosen, const char *const *command);

/* folder.c: makes .symrange/KEY in the working directory, with its stand-ins, and returns its
 * absolute path. Null, with a message, on failure. */
const char *make_home(sr_arena *arena, settings chosen, bool has_clang, bool has_rustc);
bool is_run_folder(const char *directory);
/* A word that differs between two homes, even if one was deleted and made again. */
const char *home_identity(sr_arena *arena, const char *home);

/* journal.c: what the stand-ins did. */
typedef enum { OPTIMISED, UNOPTIMISED, PROBED, LINKED, CHANGED_LINKER, EVENTS } event;
typedef struct {
  const char *source, *output, *record; /* each may be empty */
} step_files;
void note_event(sr_arena *arena, event what, step_files files);
void sum_up_journal(sr_arena *arena, const char *journal);

/* compilers.c: empties a record, and has the plugin write to it, and certify if that was asked
 * for. Returns the exit code. */
int start_record(sr_arena *arena, const char *record);
/* Returns the exit code, with a message unless `version` starts with the plugin's major version. */
int check_llvm(sr_arena *arena, const char *compiler, const char *version, const char *advice);

/* clang.c and rustc.c. They return only on failure, or when they have answered themselves. */
int stand_in_for_clang(sr_arena *arena, const char *plugin, bool is_cxx, const char *const *words);
int stand_in_for_rustc(sr_arena *arena, const char *plugin, const char *const *words);

#endif
