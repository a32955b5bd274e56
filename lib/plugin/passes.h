/* The passes, as C functions. Each returns whether it changed the IR. */
#ifndef SR_PLUGIN_PASSES_H
#define SR_PLUGIN_PASSES_H

#include "bridge/bridge.h"
#include "plugin/options.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A pass that was asked for by name does all that it can. Those that the plugin places in a
 * pipeline spend their effort where it pays. */
typedef enum { SR_BY_NAME, SR_EARLY, SR_LATE } sr_stage;

/* Which checks and branches a run asks about. */
typedef enum {
  SR_ALL_GOALS,
  SR_INFORMED_GOALS,  /* those that a fact from memory or from another function bears on */
  SR_UNLOWERED_GOALS, /* those of functions that the module pass saw with llvm.is.constant or
                         llvm.objectsize, which have become numbers since */
} sr_goals;

typedef struct {
  sr_options options;
  sr_stage stage;
  sr_goals goals; /* in a pipeline */
  sr_host *host;
  struct sr_history *history; /* shared by the runs of one pipeline; may be null */
  bool link_follows;          /* for shields: LLVM's loop passes will run again */
  bool thin_link_follows;     /* the same, but no sr_pass_shield comes first */
} sr_run;

struct sr_history *sr_new_history(void);
void sr_free_history(struct sr_history *history);
/* Tells the early module pass that a function pass will follow inlining, and shield its edits. */
void sr_expect_early_run(struct sr_history *history);

typedef bool sr_function_pass(LLVMValueRef function, const sr_run *run);

sr_function_pass sr_pass_remove;
sr_function_pass sr_pass_version, sr_pass_peel;
sr_function_pass sr_pass_align, sr_pass_screen;
sr_function_pass sr_pass_audit, sr_pass_essa, sr_pass_print;

/* Puts up the shields that the late runs so far have called for. */
sr_function_pass sr_pass_shield;

/* Reports the checks that stay. At SR_EARLY a link will follow, and it is left to that. */
sr_function_pass sr_pass_report;
/* Warns of checks that always fail, if the options ask for that. */
sr_function_pass sr_pass_warn;

bool sr_pass_ipo(LLVMModuleRef module, const sr_run *run);

#ifdef __cplusplus
}
#endif

#endif
