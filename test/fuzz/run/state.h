/* What the parts of the interpreter share: control, memory, and the external functions.
 * Functions that return a bool return false once the run has ended, or is unwinding. */
#ifndef FZ_RUN_STATE_H
#define FZ_RUN_STATE_H

#include "random.h"
#include "run/machine.h"

enum { FZ_HEAP_BYTES = FZ_HEAP_WORDS * sizeof(uint64_t) };

/* One frame for each depth of recursion, so that constants are copied once. */
typedef struct {
  SR_VECTOR(fz_value *) frames;
  unsigned active;
} fz_frame_pool;

/* Objects and their bytes are in one order: the program's, the buffers, the stack. */
struct fz_machine {
  sr_arena *arena;
  const fz_program *program;
  fz_probe_hook *hook;
  void *hook_context;
  fz_choices *choices;
  fz_frame_pool *pools; /* by object */
  SR_VECTOR(fz_value) copies;
  fz_object *objects;
  uint32_t object_count, top; /* both grow with the stack */
  uint32_t buffer_count;
  uint8_t *bytes, *taints, *settled_bytes, *settled_taints;
  bool wrote_globals, may_look_ahead;
  unsigned input, steps, depth;
  fz_random undef_picks;
  fz_other_thread other;
  fz_outcome outcome;
};

static inline bool fz_stop(fz_machine *machine, fz_ending ending, const char *cause) {
  machine->outcome.ending = ending;
  machine->outcome.cause = cause;
  return false;
}

static inline bool fz_require(fz_machine *machine, const fz_value *value, const char *cause) {
  if (!value->taint) return true;
  return fz_stop(machine, value->taint & FZ_UNDEF ? FZ_USED_UNDEF : FZ_UNDEFINED, cause);
}

/* The object in which the `size` bytes at `address` lie, or null. It may be dead. */
static inline fz_object *fz_object_around(const fz_machine *machine, uint64_t address,
                                          sr_uint size) {
  sr_id id = fz_object_at(address);
  if (id >= machine->object_count) return NULL;
  fz_object *object = &machine->objects[id];
  uint64_t offset = address - fz_address(id) - object->skew;
  return size <= UINT32_MAX && offset + size <= object->size ? object : NULL;
}

/* machine.c */
bool fz_call_function(fz_machine *machine, const fz_value *callee, const fz_value *frame,
                      const sr_id *arguments, unsigned count, fz_value *out);

/* storage.c */
void fz_set_up_memory(fz_machine *machine);
/* Before and after the run of an input. The second completes the outcome. */
void fz_reset_memory(fz_machine *machine);
void fz_sum_up_memory(fz_machine *machine);
/* For FZ_ALLOCA to FZ_RELEASE. */
bool fz_access_memory(fz_machine *machine, const fz_instruction *in, fz_value *frame);
bool fz_store_byte(fz_machine *machine, uint64_t address, uint64_t byte);
bool fz_release_buffer(fz_machine *machine, uint64_t address);

/* externals.c. For FZ_OBSERVE to FZ_RAISE_ALARM. */
bool fz_call_external(fz_machine *machine, const fz_instruction *in, fz_value *frame);

#endif
