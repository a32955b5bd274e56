/* A function's ranges, for people: as a listing, as counts, and as a drawing. */
#ifndef SR_REPORT_PRINTER_H
#define SR_REPORT_PRINTER_H

#include "report/notation.h"

/* Each value, sigma and loop invariant on a line, block by block. */
void sr_print_ranges(sr_text *text, sr_analysis *analysis);

/* Uses of numbers that are not literals, by their constant range there (Verbrugge, Co and Hendren):
 * one value, both ends known, one end known, or neither. Pointers and bits are left out. */
typedef struct {
  uint32_t exact, bounded, half_open, total;
} sr_use_counts;

sr_use_counts sr_count_uses(sr_analysis *analysis);

/* The e-SSA graph in Graphviz's language. An arrow goes to what is computed from a version. */
void sr_draw_essa(sr_text *text, sr_analysis *analysis);

#endif
