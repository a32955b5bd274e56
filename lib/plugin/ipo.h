/* How a pass gets at the facts that pass through memory and calls. */
#ifndef SR_PLUGIN_IPO_H
#define SR_PLUGIN_IPO_H

#include "analysis/program/propagate.h"
#include "plugin/passes.h"

/* Only a module pass may ask for the `whole` module. End with sr_program_free. */
sr_program sr_program_for(LLVMModuleRef module, const sr_run *run, bool whole);

/* A function's analysis, which knows the ranges that reach it through memory. The program owns it.
 */
sr_analysis *sr_analyse_function(sr_program *program, LLVMValueRef function, sr_demand demand);

#endif
