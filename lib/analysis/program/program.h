/* The analyses of a module's functions, and the facts that pass between them and through memory
 * (Verbrugge, Co and Hendren).
 *
 * Each such fact reaches the prover in one of three forms: a node's declared range, a load that has
 * become a copy, or a relation. Work starts from the nodes that a client asks about, and a function
 * is analysed only if they depend on it. Any edit of the module makes a program stale, but the
 * analysis of each function that was not edited stays valid. */
#ifndef SR_ANALYSIS_PROGRAM_H
#define SR_ANALYSIS_PROGRAM_H

#include "analysis/analysis.h"
#include "bridge/memory.h"
#include "ir/calls.h"

/* The paper's three ways to treat a call. */
typedef enum {
  SR_NAIVE,           /* it may write anything */
  SR_WRITE_SETS,      /* it leaves alone what it is known not to write */
  SR_INTERPROCEDURAL, /* facts also go into it and come out of it */
} sr_level;

/* One function of a program. */
typedef struct {
  LLVMValueRef function;
  sr_analysis *analysis; /* null until sr_unit_analysis */
  sr_values calls;       /* its direct calls */
  sr_values returns;     /* its `ret` instructions */
  bool closed;           /* there is no other way in */
  bool calls_setjmp;
  int64_t steps;   /* its budget at the start */
  bool stale;      /* its memoised ranges are older than its declared ones */
  sr_ids narrowed; /* the nodes whose ranges or definitions say more than the IR does */
  sr_ids asked;    /* the arguments, loads and calls that some question depends on */
  sr_ids inputs;   /* those loads among them that read what the caller left */
  sr_ids vertices; /* by version, for propagate.c */
  struct sr_effects *effects;
  struct sr_summary *summary;
} sr_unit;

typedef struct {
  sr_arena arena;
  LLVMModuleRef module;
  sr_host *host;
  int64_t budget;
  sr_level level;
  bool is_hurried; /* it serves a compiler, so claims across calls get few steps */
  bool whole;      /* it may look at every function of the module, not only at those asked about */
  SR_VECTOR(sr_unit *) units;
  sr_map unit_ids;
  /* Each part keeps its own state, made on first use. */
  struct sr_objects *objects;
  struct sr_propagation *propagation;
} sr_program;

static inline bool sr_crosses_calls(const sr_program *program) {
  return program->whole && program->level == SR_INTERPROCEDURAL;
}

/* Frees the analyses too. */
void sr_program_free(sr_program *program);

/* `function` has a body. */
sr_unit *sr_unit_of(sr_program *program, LLVMValueRef function);
/* The unit's analysis, with ranges that agree with what its nodes now declare. */
sr_analysis *sr_unit_analysis(sr_program *program, sr_unit *unit);

/* Frees the unit's analysis, and forgets what was asked of it. A later question starts afresh. */
void sr_release_unit(sr_unit *unit);

/* The unit's analysis with a whole budget, for a client, once all its facts are final. */
sr_analysis *sr_finish_unit(sr_program *program, sr_unit *unit);

/* A value as it is at one point of a function. */
typedef struct {
  sr_unit *unit;
  LLVMValueRef value;
  sr_id point; /* SR_NONE if it is never reached */
} sr_source;

typedef SR_VECTOR(sr_source) sr_sources;

/* Values that are joined into one load or result. Each sweep reads them all. */
enum { SR_MAX_SOURCES = 256 };

/* Operand `index` of an instruction, just before it runs. */
sr_source sr_source_of(sr_program *program, LLVMValueRef instruction, unsigned index);
/* Adds what a function returns at each of its reachable returns. */
void sr_add_returns(sr_program *program, sr_unit *unit, sr_sources *sources);

/* Whether `first` has run whenever `second` is reached. Both are in the graph's function. */
bool sr_runs_before(const sr_graph *graph, LLVMValueRef first, LLVMValueRef second);

/* Whether a value is a number or the null pointer, and its signed reading. */
bool sr_is_number(LLVMValueRef value, sr_int *number);

#endif
