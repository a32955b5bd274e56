/* What the private members of the standard containers mean, in libc++, libstdc++ and Rust. */
#ifndef SR_REPORT_CONTAINERS_H
#define SR_REPORT_CONTAINERS_H

#include "support/text.h"

#include <llvm-c/Core.h>

typedef enum {
  SR_NO_ROLE,
  SR_ELEMENTS,    /* points to the first element */
  SR_END,         /* points past the last */
  SR_STORAGE_END, /* points past the room for more */
  SR_COUNT_OF,    /* a size or a capacity */
  SR_LONG_SIZE,   /* the size of a string that is too long to lie in its object */
  SR_CONTENT,     /* all that a wrapper holds, so it goes by the wrapper's name */
  SR_ELEMENT,     /* no member, but what SR_ELEMENTS leads to */
} sr_role;

typedef struct {
  const char *member;
  sr_role role;
  const char *accessor; /* the public way to read it; may be null */
} sr_meaning;

/* The meanings of a type's innermost members, up to one without a name. Null for other types. */
const sr_meaning *sr_container_members(sr_arena *arena, LLVMValueRef type);

#endif
