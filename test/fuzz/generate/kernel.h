/* Kernels: one loop over buffers that end at guard pages, as versioning meets them.
 *
 * The entry function is a driver. Its argument is a key, from which it takes one iteration and one
 * *hazard* to strike there; all else that it passes is drawn from the key too. So each hazard falls
 * on each iteration, and on none. */
#ifndef FZ_GENERATE_KERNEL_H
#define FZ_GENERATE_KERNEL_H

#include "generate/writer.h"

/* The arrays that a kernel may use. */
typedef enum {
  FZ_INPUT,
  FZ_OTHER, /* a second input */
  FZ_OUTPUT,
  FZ_TABLE,  /* indexed by loaded values */
  FZ_WANTED, /* bytes that say whether an iteration touches the input */
  FZ_MARKS,  /* bytes that say whether an iteration has the event */
  FZ_ROLES
} fz_role;

typedef struct {
  fz_type element;
  unsigned stride, offset; /* iteration i uses element `stride * i + offset` */
  bool is_used, is_checked;
  bool has_record;            /* `address` is that of its length, and then of its address */
  fz_operand address, length; /* parameters */
} fz_sequence;

enum { FZ_RECORD_SIZE = 16 };

/* What happens to the input's record, now and then. */
typedef enum {
  FZ_NO_EVENT,
  FZ_RESIZE,        /* its length changes */
  FZ_REGROW,        /* and its elements move */
  FZ_FREE,          /* it is released */
  FZ_OTHER_RESIZES, /* by another thread */
  FZ_OTHER_FREES
} fz_event;

/* The parameters that are numbers. */
typedef enum {
  FZ_BOUND,      /* of the counter */
  FZ_LAG,        /* taken from checked indices, so that a downward loop fails late */
  FZ_WHEN,       /* the iteration of the event */
  FZ_NEW_LENGTH, /* after the event */
  FZ_SENTINEL,   /* ends a search */
  FZ_FACTOR,
  FZ_START, /* of a sum */
  FZ_SCALARS
} fz_scalar;

typedef struct {
  fz_operand name;
  fz_family family;
  unsigned trips; /* at most */
  unsigned rows;  /* trips of an outer loop, each of which moves the input on by one */
  fz_type index, sum;
  bool is_downward, searches, may_overlap, has_sret;
  bool is_filter;   /* it has many rows, and each has a sum of its own */
  bool slides_down; /* its rows count down */
  bool subtracts;   /* it starts with the unsigned difference of its two inputs */
  bool runs_twice;  /* a second loop starts from the results of the first */
  bool is_busy;     /* it does so much besides its checks that it is not worth a guard */
  fz_event event;
  bool is_event_early; /* it comes before the loop, if FZ_WHEN is 0 */
  fz_sequence sequences[FZ_ROLES];
  fz_operand scalars[FZ_SCALARS];
} fz_kernel;

/* kernel.c. Chooses a kernel of `family`, and writes its function. */
fz_kernel fz_write_kernel(fz_writer *writer, fz_family family);

/* terms.c */
typedef struct {
  fz_kernel *kernel;
  fz_operand counter, row;
  fz_variable sum, extreme;
} fz_iteration;

/* The address of this iteration's element, after its check if it has one. */
fz_operand fz_reach(fz_writer *writer, const fz_iteration *now, fz_role role);
fz_operand fz_fetch(fz_writer *writer, const fz_iteration *now, fz_role role);
/* A checked "add", "sub" or "mul" of `value` and the second input's element. */
fz_operand fz_combine(fz_writer *writer, const fz_iteration *now, const char *op, fz_operand value);
/* Some checked arithmetic on `value`. */
fz_operand fz_transform(fz_writer *writer, const fz_iteration *now, fz_operand value);
void fz_store_element(fz_writer *writer, const fz_iteration *now, fz_operand value);
void fz_accumulate(fz_writer *writer, const fz_iteration *now, fz_operand value);
/* Adds `value` to the sum, takes it into the extreme, or stores it. */
void fz_consume(fz_writer *writer, const fz_iteration *now, fz_operand value);
fz_operand fz_record_data(fz_writer *writer, fz_operand record);
/* Truncates, or extends by the sign if `is_signed`, with no flags. */
fz_operand fz_resize(fz_writer *writer, fz_operand value, fz_type type, bool is_signed);

/* driver.c */
void fz_write_driver(fz_writer *writer, const fz_kernel *kernel);

#endif
