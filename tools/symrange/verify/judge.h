/* The verdicts on one file's certificates. */
#ifndef SR_VERIFY_JUDGE_H
#define SR_VERIFY_JUDGE_H

#include "solver.h"

/* From best to worst. */
typedef enum { VERIFIED, ASSUMED, UNDECIDED, REFUTED, VERDICTS } verdict;

enum { KIND, FUNCTION, SOURCE, TARGET, DETAIL, RESULT_FIELDS };

/* Each field is one line of text. DETAIL has the assumptions, the reason or the values. */
typedef struct {
  verdict verdict;
  const char *fields[RESULT_FIELDS];
} result;

typedef SR_VECTOR(result) result_list;

/* Returns null, or why the text is no certificate. */
const char *judge_file(sr_arena *arena, const solver *by, const char *text, size_t size,
                       result_list *results);

#endif
