/* Writes one random case as IR text.
 *
 * Values are in scope where their definition dominates. Variables live in memory; those in an
 * alloca become phis when mem2reg runs, so any shape of control flow is easy to write.
 *
 * Most conditions are not chosen here. A call of `@probe` stands for each, and names a few values;
 * probes.h replaces it with a comparison once it has seen those values on all inputs. */
#ifndef FZ_GENERATE_WRITER_H
#define FZ_GENERATE_WRITER_H

#include "generate/family.h"
#include "random.h"
#include "support/text.h"

/* An integer's width, or one of these. */
typedef unsigned fz_type;
enum { FZ_FLOAT = 1000, FZ_DOUBLE, FZ_POINTER };

typedef enum { FZ_LOCAL, FZ_GLOBAL, FZ_NUMBER, FZ_UNDEF_VALUE, FZ_POISON_VALUE } fz_operand_kind;

typedef struct {
  fz_operand_kind kind;
  fz_type type;
  int64_t number; /* a name's number, an integer, or the bits of a double */
  bool small;     /* from 0 to 15 or so: fit to be a trip count or a length */
} fz_operand;

typedef struct {
  fz_operand address;
  fz_type type;
  bool promoted; /* it becomes SSA values */
  bool counter;  /* its loop would not end if just any statement wrote it */
  bool is_thread_local;
} fz_variable;

typedef struct {
  fz_operand base;
  fz_type element;
  unsigned length; /* a power of two */
  bool constant;
} fz_array;

/* Bytes whose address and length are in memory. On some inputs the vector's own address is null. */
typedef struct {
  fz_operand address;
  bool is_indirect; /* that is where its address is stored */
} fz_vector;

typedef struct {
  fz_operand name;
  bool takes_array;
} fz_helper;

typedef struct {
  uint32_t values, variables, arrays;
} fz_scope;

typedef unsigned fz_label; /* 0 is none */

typedef enum {
  FZ_OWN_BLOCK,
  FZ_SHARED_TRAP,
  FZ_SHARED_PHIS,
  FZ_RECOVER,
  FZ_TRAPS,
  FZ_PANICS,
  FZ_STYLES
} fz_check_style;

typedef struct {
  fz_scope scope;
  fz_label outer; /* the landing pad around it */
} fz_try_block;

/* What a case leans towards. Cases that use a few features heavily find more than even mixtures. */
typedef struct {
  unsigned flags;    /* percent of instructions that get a flag without a reason */
  unsigned oddities; /* percent of operands that are undef or poison */
  fz_check_style style;
  bool is_signed, floats, memory, recursion, exceptions, threads, addresses;
} fz_taste;

typedef struct {
  sr_arena *arena;
  fz_random random;
  uint64_t seed;
  fz_taste taste;
  fz_type type; /* of most values */
  sr_text globals, module, prologue, body;
  unsigned names, probes, checks;
  SR_VECTOR(fz_operand) values;
  SR_VECTOR(fz_variable) variables;
  SR_VECTOR(fz_array) arrays;
  SR_VECTOR(fz_helper) helpers; /* those that may be called from here */
  fz_operand keeper;            /* in a case with threads */
  /* the function being written */
  int budget; /* statements left */
  unsigned depth, loop_depth;
  fz_label on_break, on_continue, on_unwind;
  fz_type result;
  fz_operand descent; /* in a recursive function, the argument that must shrink */
  bool recursive;
} fz_writer;

/* writer.c. In a format, $v is an operand, $t an operand after its type, $y a type, $b a label,
 * $d an unsigned and $s a string. */
void fz_print(fz_writer *writer, sr_text *text, const char *format, ...);
void fz_emit(fz_writer *writer, const char *format, ...);
/* Emits an instruction with a result. */
fz_operand fz_let(fz_writer *writer, fz_type type, const char *format, ...);
fz_operand fz_name(fz_writer *writer, fz_operand_kind kind, fz_type type);
fz_operand fz_number(fz_type type, int64_t number);
fz_label fz_new_label(fz_writer *writer);
void fz_start(fz_writer *writer, fz_label label);
/* Ends the block with a jump to `label`, and starts that. */
void fz_fall_into(fz_writer *writer, fz_label label);
/* Goes on in a new block if `condition` holds, and at `otherwise` if not. */
void fz_continue_if(fz_writer *writer, fz_operand condition, fz_label otherwise);
fz_scope fz_enter(const fz_writer *writer);
void fz_leave(fz_writer *writer, fz_scope scope);
/* Puts `value` in scope, if it has the usual type. */
fz_operand fz_keep(fz_writer *writer, fz_operand value);
fz_variable fz_new_variable(fz_writer *writer, fz_operand initial, bool counter);
fz_operand fz_read(fz_writer *writer, fz_variable variable);
void fz_write(fz_writer *writer, fz_variable variable, fz_operand value);

/* expressions.c */
fz_operand fz_constant(fz_writer *writer, fz_type type);
fz_operand fz_convert(fz_writer *writer, fz_operand value, fz_type type);
/* A value in scope or a variable's; recent ones are likelier. */
fz_operand fz_pick(fz_writer *writer, fz_type type);
fz_operand fz_pick_or_constant(fz_writer *writer, fz_type type);
fz_operand fz_pick_small(fz_writer *writer);
/* `a op b` with random flags. */
fz_operand fz_binary(fz_writer *writer, const char *op, fz_operand a, fz_operand b);
fz_operand fz_compare(fz_writer *writer, const char *predicate, fz_operand a, fz_operand b);
/* "lt", "le", "gt" or "ge" in the reading that the case prefers, most of the time. */
fz_operand fz_order(fz_writer *writer, const char *relation, fz_operand a, fz_operand b);
fz_operand fz_expression(fz_writer *writer);
fz_operand fz_condition(fz_writer *writer);
/* `value` after a clamp, and then something that the clamp seems to make safe or needless. */
fz_operand fz_use_clamped(fz_writer *writer, fz_operand value);
/* An overflow pair. Its type is that of its first field. */
fz_operand fz_overflow_pair(fz_writer *writer, const char *op, fz_operand a, fz_operand b);

/* checks.c */
/* Fails unless `condition` equals `passes`. The handler is told `subject`. */
void fz_check(fz_writer *writer, fz_operand condition, bool passes, fz_operand subject);
/* A check on `subject` that will sit on the edge of being redundant, perhaps against `peer`. */
void fz_edge_check(fz_writer *writer, fz_operand subject, fz_operand peer);
void fz_check_something(fz_writer *writer);
void fz_assume_something(fz_writer *writer);
/* The pair's value, after a check that it did not overflow. */
fz_operand fz_check_pair(fz_writer *writer, fz_operand pair);

/* floats.c */
void fz_float_statement(fz_writer *writer);

/* memory.c */
fz_type fz_element_type(const fz_writer *writer);
fz_array fz_declare_array(fz_writer *writer, bool constant);
void fz_declare_globals(fz_writer *writer);
void fz_declare_local_array(fz_writer *writer);
/* Brings into scope an array behind `pointer`, and fields that overlap it. */
void fz_adopt_pointer(fz_writer *writer, fz_operand pointer);
fz_operand fz_element(fz_writer *writer, fz_array array, fz_operand index);
/* Checks `index` against some length, then uses it. */
void fz_indexed_access(fz_writer *writer, fz_operand index);
void fz_memory_statement(fz_writer *writer);
fz_vector fz_new_vector(fz_writer *writer);
/* Loads the length, checks `index`, loads the pointer and uses it. */
void fz_vector_access(fz_writer *writer, fz_vector vector, fz_operand index);
void fz_straight_run(fz_writer *writer);

/* addresses.c */
void fz_address_statement(fz_writer *writer);

/* searches.c */
void fz_library_search(fz_writer *writer);

/* fortify.c */
void fz_fortified_call(fz_writer *writer);

/* exceptions.c. A call that may unwind starts with this opcode, and is finished afterwards. */
const char *fz_call_opcode(const fz_writer *writer);
void fz_finish_call(fz_writer *writer);
void fz_may_throw(fz_writer *writer);
/* In a case with exceptions, what is written between these two has a landing pad. */
fz_try_block fz_open_try(fz_writer *writer);
void fz_close_try(fz_writer *writer, fz_try_block block);
void fz_try_statement(fz_writer *writer);

/* threads.c */
/* Gives the other thread a turn. The result is 0 once that has released what was shared. */
fz_operand fz_wait(fz_writer *writer);
/* A function that keeps up a relation between two globals of its own, within one thread. */
void fz_write_keeper(fz_writer *writer);
void fz_thread_statement(fz_writer *writer);

/* loops.c */
void fz_loop(fz_writer *writer);

/* statements.c */
void fz_observe_value(fz_writer *writer, fz_operand value);
void fz_return(fz_writer *writer);
/* Up to `most` statements. What they define stays in scope. */
void fz_statements(fz_writer *writer, unsigned most);

/* functions.c */
/* Starts a function of up to `budget` statements. Its head goes to `module`, up to the last
 * parameter, at any time before its end. */
void fz_begin_function(fz_writer *writer, int budget);
/* Writes the entry function's head, up to its name. */
void fz_begin_entry(fz_writer *writer, fz_type result);
void fz_end_function(fz_writer *writer, const char *attributes);
/* The module for `seed`. Another `attempt` gives another module with the same entry name. */
const char *fz_write_case(sr_arena *arena, uint64_t seed, fz_family family, unsigned attempt);

static inline bool fz_percent(fz_writer *writer, unsigned percent) {
  return fz_chance(&writer->random, percent);
}

static inline bool fz_can_have_vectors(const fz_writer *writer) { return writer->type % 8 == 0; }

/* A constant of the usual type, from `low` to `high`. */
static inline fz_operand fz_number_in(fz_writer *writer, int low, int high) {
  return fz_number(writer->type, fz_between(&writer->random, low, high));
}

#define FZ_PICK(writer, ...) FZ_ONE_OF(&(writer)->random, ((const char *const[]){__VA_ARGS__}))
#define FZ_ANY(writer, vector) ((vector).at[fz_below(&(writer)->random, (vector).count)])

#endif
