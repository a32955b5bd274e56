/* One question to the solver: can an execution reach an instruction, and break a claim there?
 *
 * Read an execution backwards from that instruction. From a block that closes a cycle, skip to
 * where its loop was entered, or to its dominator if it has several ways in. That gives a path
 * without cycles, on which each value is the latest of its name. So the script describes one pass
 * over the blocks, in which the phis that close a cycle may be anything that their invariants
 * allow.
 *
 * Every statement holds of every such path, so any of them may be left out. A query starts from the
 * claim, and takes in what touches it for some rounds. */
#ifndef SR_VERIFY_QUERY_H
#define SR_VERIFY_QUERY_H

#include "meaning.h"

/* With WIDE_ROUNDS or more, a query follows the ways into every merge. With ALL_ROUNDS it takes in
 * every test on the way, whether it touches the claim or not. */
enum { WIDE_ROUNDS = 4, ALL_ROUNDS = 64 };

typedef struct {
  LLVMValueRef ir;
  unsigned member;
  value own;
} mention;

typedef struct {
  enum { OF_EDGE, OF_SURVIVAL, OF_DEFINED, OF_LINE } kind;
  term when;
  LLVMValueRef subject; /* a terminator, an instruction, or a value that is not poison */
  sr_id index;          /* of the edge's target, or of the line */
  bool is_stated;
} fact;

struct query {
  script out;
  const certificate *file;
  LLVMValueRef site;   /* it is about to run */
  const bool *may_use; /* by line */
  bool *met;           /* by line: it touches the query, which has used it if it may */
  sr_map places;       /* in `mentions` */
  SR_VECTOR(mention) mentions;
  uint32_t described;        /* so many mentions */
  SR_VECTOR(value) arrivals; /* what phis are about to be */
  SR_VECTOR(fact) facts;
  struct passage *passages; /* by block */
  bool opens_merges, takes_all;
};

query new_query(sr_arena *arena, const certificate *file, theory in, LLVMValueRef site,
                const bool *may_use);

/* An instruction of the edited function stands for the one that has its name, if there is one. The
 * width is 0 if the value is not modelled. */
value value_of(query *asked, LLVMValueRef ir, unsigned member);
/* What an instruction of the edited function gives on the original's values. */
value new_result_of(query *asked, LLVMValueRef instruction, unsigned member);
/* That a branch or switch, of either function, goes to the block of this name. */
term goes_to(query *asked, LLVMValueRef terminator, const char *name);
/* That an invariant holds once its block is entered from the site. */
term holds_on_arrival(query *asked, const line *invariant);
/* Notes that the site, a terminator, goes to this block. */
void take_edge(query *asked, LLVMBasicBlockRef to);
void note_unmodelled(query *asked, LLVMValueRef instruction);

/* States what is known around all that has been mentioned. */
void take_in(query *asked, unsigned rounds);

#endif
