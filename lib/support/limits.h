/* The limits that users meet. Past one, the code stays as it is. A limit that only tunes a search
 * stands beside that search. */
#ifndef SR_SUPPORT_LIMITS_H
#define SR_SUPPORT_LIMITS_H

enum {
  /* Wider integers are not modelled. This covers the i65 of mixed-sign overflow builtins and
   * leaves room for sums in 128 bits. */
  SR_MAX_WIDTH = 96,

  /* Steps for one query, unless `budget=N` says otherwise. A step is about a pivot of the simplex,
   * a fact read, or a range computed. Most proofs take under 100. */
  SR_DEFAULT_BUDGET = 4000,
  /* So that the budget of any function fits in 64 bits. */
  SR_MAX_BUDGET = 1000000000,
  /* A function may spend this many query budgets, and one more for every so many nodes. */
  SR_FUNCTION_BUDGETS = 64,
  SR_NODES_PER_BUDGET = 16,

  /* Instructions and levels of a nest that is versioned. Each of its loops is offered every check
   * inside it, which is quadratic. */
  SR_MAX_VERSIONED_SIZE = 800,
  SR_MAX_VERSIONED_NEST = 12,
  /* Nothing more is copied once a function has grown by this share, plus a few small loops. Copies
   * are most of what versioning adds to compile time. */
  SR_MAX_GROWTH_PERCENT = 10,
  SR_MAX_SCAN_GROWTH_PERCENT = 20,
  SR_FREE_GROWTH = 150,

  /* An audit asserts so many ranges in any function, and more for this share of its nodes. That
   * keeps its compile within a few times the plain one. */
  SR_FREE_ASSERTIONS = 64,
  SR_ASSERTIONS_PERCENT = 100,

  /* Bytes in a remark's message. What is cut is whole in the record. */
  SR_MAX_REMARK_LENGTH = 200,
  /* The tool reads a record or a source whole, and its vectors count in 32 bits. */
  SR_MAX_FILE_BYTES = 1 << 30,
};

#endif
