// Checks that say what is expected of them. A test fails if a call of `proved` is left, and names
// each call of `kept` by its line.
#ifndef OUTCOME_H
#define OUTCOME_H

#include <stddef.h>

_Noreturn void proved(int line);
_Noreturn void kept(int line);
void unknown(void);
void escape(void *pointer);

#define PROVED(condition) ((condition) ? (void)0 : proved(__LINE__))
#define KEPT(condition) ((condition) ? (void)0 : kept(__LINE__))

#endif
