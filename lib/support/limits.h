/* Every limit of the analysis, with its reason. Past a limit the answer is "unknown". */
#ifndef SR_SUPPORT_LIMITS_H
#define SR_SUPPORT_LIMITS_H

enum {
  /* Wider integers are not modelled. This covers the i65 of mixed-sign overflow builtins and
   * leaves room for sums in 128 bits. */
  SR_MAX_WIDTH = 96,
};

#endif
