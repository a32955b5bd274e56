/* Writing files that other processes and threads may be writing too. */
#ifndef SR_SUPPORT_STORE_H
#define SR_SUPPORT_STORE_H

#include "support/text.h"

/* With its parents. A failure shows when a file is written there. */
void sr_make_directories(sr_arena *arena, const char *directory, unsigned permissions);
/* The file appears all at once, or not at all. Sets errno if it returns false. */
bool sr_write_file(sr_text *text, const char *path);
/* Appends by one write, so that the texts of several writers do not mix. Sets errno likewise. */
bool sr_append_to_file(const sr_text *text, const char *path);

#endif
