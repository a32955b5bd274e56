#include "run/machine.h"

#include "random.h"
#include "run/arithmetic.h"

enum {
  MAX_DEPTH = 48, /* of calls */
  STACK_BYTES = 1 << 14,
  STACK_OBJECTS = 256,
  HEAP_BYTES = FZ_HEAP_WORDS * sizeof(uint64_t)
};

/* Marks, among the taints in memory, the bytes of a stored pointer. */
enum { ADDRESS_BYTE = 4 };

/* One frame for each depth of recursion, so that constants are copied once. */
typedef struct {
  SR_VECTOR(fz_value *) frames;
  unsigned active;
} frame_pool;

struct fz_machine {
  sr_arena *arena;
  const fz_program *program;
  fz_probe_hook *hook;
  void *hook_context;
  fz_choices *choices;
  frame_pool *pools; /* by object */
  SR_VECTOR(fz_value) copies;
  fz_object *objects;
  uint32_t object_count, top; /* both grow with the stack */
  uint8_t *bytes, *taints, *settled_bytes, *settled_taints;
  bool wrote_globals;
  unsigned input, steps, depth;
  fz_outcome outcome;
};

/* Functions that return a bool return false once the run has ended. */
static bool stop(fz_machine *machine, fz_ending ending, const char *cause) {
  machine->outcome.ending = ending;
  machine->outcome.cause = cause;
  return false;
}

static inline bool require(fz_machine *machine, const fz_value *value, const char *cause) {
  if (!value->taint) return true;
  return stop(machine, value->taint & FZ_UNDEF ? FZ_USED_UNDEF : FZ_UNDEFINED, cause);
}

/* The object in which the `size` bytes at `address` lie, or null. */
static const fz_object *object_around(const fz_machine *machine, uint64_t address, sr_uint size) {
  sr_id id = fz_object_at(address);
  if (id >= machine->object_count) return NULL;
  uint64_t offset = address - fz_address(id);
  return size <= UINT32_MAX && offset + size <= machine->objects[id].size ? &machine->objects[id]
                                                                          : NULL;
}

static bool locate(fz_machine *machine, const fz_value *pointer, sr_uint size, bool write,
                   uint32_t *position) {
  if (!require(machine, pointer, "an access through poison")) return false;
  uint64_t address = (uint64_t)pointer->bits;
  const fz_object *object = object_around(machine, address, size);
  if (!object) return stop(machine, FZ_UNDEFINED, "an access out of bounds");
  if (write && object->constant) return stop(machine, FZ_UNDEFINED, "a store to a constant");
  *position = object->start + (uint32_t)(address - fz_address(fz_object_at(address)));
  machine->wrote_globals |=
      write && *position >= HEAP_BYTES && *position < machine->program->bytes.count;
  return true;
}

/* What an address's bytes are depends on where objects lie, which is one of the machine's choices.
 */
static bool load(fz_machine *machine, const fz_value *pointer, unsigned width, bool is_address,
                 fz_value *out) {
  uint32_t size = (width + 7) / 8, at;
  if (!locate(machine, pointer, size, false, &at)) return false;
  fz_value value = {0};
  for (uint32_t i = size; i--;) {
    value.bits = value.bits << 8 | machine->bytes[at + i];
    value.taint |= machine->taints[at + i] & ~ADDRESS_BYTE;
    machine->outcome.chose |= is_address != ((machine->taints[at + i] & ADDRESS_BYTE) != 0);
  }
  value.bits &= fz_mask(width);
  *out = value;
  return true;
}

static bool store(fz_machine *machine, const fz_value *pointer, unsigned width, bool is_address,
                  fz_value value) {
  uint32_t size = (width + 7) / 8, at;
  if (!locate(machine, pointer, size, true, &at)) return false;
  for (uint32_t i = 0; i < size; i++, value.bits >>= 8) {
    machine->bytes[at + i] = (uint8_t)value.bits;
    machine->taints[at + i] = value.taint | (is_address ? ADDRESS_BYTE : 0);
  }
  return true;
}

static bool fill_or_move(fz_machine *machine, const fz_instruction *in, const fz_value *frame) {
  const fz_value *source = &frame[in->b], *length = &frame[in->c];
  uint32_t size = (uint32_t)length->bits, to, from;
  if (!require(machine, length, "a poison length")) return false;
  if (!length->bits) return true;
  if (!locate(machine, &frame[in->a], length->bits, true, &to)) return false;
  if (in->op == FZ_MEMSET) {
    memset(machine->bytes + to, (uint8_t)source->bits, size);
    memset(machine->taints + to, source->taint, size);
    return true;
  }
  if (!locate(machine, source, size, false, &from)) return false;
  memmove(machine->bytes + to, machine->bytes + from, size);
  memmove(machine->taints + to, machine->taints + from, size);
  return true;
}

static bool allocate(fz_machine *machine, sr_uint size, fz_value *out) {
  const fz_program *program = machine->program;
  if (machine->object_count == program->objects.count + STACK_OBJECTS ||
      size > program->bytes.count + STACK_BYTES - machine->top)
    return stop(machine, FZ_TOO_LONG, NULL);
  machine->objects[machine->object_count] =
      (fz_object){.start = machine->top, .size = (uint32_t)size};
  memset(machine->taints + machine->top, FZ_UNDEF, (size_t)size);
  machine->top += (uint32_t)size;
  *out = (fz_value){.bits = fz_address(machine->object_count++)};
  return true;
}

/* One index of a GEP. */
static fz_value offset(const fz_machine *machine, const fz_instruction *in, const fz_value *frame) {
  uint64_t base = (uint64_t)frame[in->a].bits;
  int64_t index = (int64_t)fz_signed(frame[in->b].bits, in->operand_width);
  sr_int step = (sr_int)index * in->detail, exact = base + step;
  uint64_t address = (uint64_t)exact;
  bool poison = in->flags & FZ_NSW && (!sr_fits_64(step) || exact != address);
  poison |= in->flags & FZ_NUW && ((sr_uint)(uint64_t)index * in->detail + base) >> 64;
  const fz_object *from = object_around(machine, base, 0), *to = object_around(machine, address, 0);
  poison |= in->flags & FZ_INBOUNDS && index && (!from || from != to);
  poison |= from && to && from != to; /* only this machine has the other object there */
  return (fz_value){
      .bits = address,
      .taint = (uint8_t)(frame[in->a].taint | frame[in->b].taint | (poison ? FZ_POISON : 0))};
}

static void record_or_replay(fz_machine *machine, uint32_t freeze, fz_value *value) {
  fz_choices *choices = machine->choices;
  if (!choices->replaying) {
    SR_PUSH(machine->arena, choices->made, (fz_choice){freeze, false, value->bits});
    return;
  }
  for (uint32_t i = 0; i < choices->made.count; i++) {
    fz_choice *choice = &choices->made.at[i];
    if (choice->freeze != freeze || choice->replayed) continue;
    choice->replayed = true;
    if (value->taint) value->bits = choice->bits;
    return;
  }
}

/* A free choice depends on the input and the width alone, so two versions of a case choose alike.
 */
static fz_value freeze(fz_machine *machine, const fz_instruction *in, fz_value value) {
  unsigned width = in->width;
  uint64_t noise = fz_mix(machine->input, width);
  sr_uint mask = fz_mask(width);
  const sr_uint choices[] = {0, mask, mask >> 1, (mask >> 1) + 1, noise >> 8, noise >> 60};
  if (value.taint) value.bits = choices[noise % SR_COUNT(choices)] & mask;
  if (machine->choices) record_or_replay(machine, in->detail, &value);
  machine->outcome.chose |= value.taint != 0;
  value.taint = value.overflow_taint = 0;
  return value;
}

static bool restrict_value(fz_machine *machine, const fz_instruction *in, fz_value *frame) {
  fz_value value = frame[in->a];
  if (in->flags & FZ_RANGED) {
    sr_uint low = frame[in->b].bits, mask = fz_mask(in->width);
    if (((value.bits - low) & mask) >= ((frame[in->c].bits - low) & mask)) value.taint |= FZ_POISON;
  }
  frame[in->result] = value;
  return !(in->flags & FZ_NOUNDEF) || require(machine, &value, "poison where noundef is promised");
}

static bool raise_alarm(fz_machine *machine, const fz_instruction *in, const fz_value *frame) {
  const fz_object *text = in->count ? object_around(machine, (uint64_t)frame[in->b].bits, 1) : NULL;
  bool readable = text && text->constant && !machine->bytes[text->start + text->size - 1];
  return stop(machine, FZ_ALARM, readable ? (const char *)machine->bytes + text->start : "abort");
}

static bool call(fz_machine *machine, const fz_value *callee, const fz_value *frame,
                 const sr_id *arguments, unsigned count, fz_value *out);

static bool call_external(fz_machine *machine, const fz_instruction *in, fz_value *frame) {
  fz_outcome *outcome = &machine->outcome;
  const fz_value *a = &frame[in->a], *b = &frame[in->b];
  const char *cause = "poison passed to an external function";
  if (!require(machine, a, cause) || !require(machine, b, cause)) return false;
  switch (in->op) {
  case FZ_OBSERVE:
    frame[in->result] = (fz_value){.bits = fz_observe(outcome, (uint64_t)a->bits)};
    return true;
  case FZ_SCRIBBLE: return store(machine, a, 8, false, (fz_value){.bits = fz_observe(outcome, 0)});
  case FZ_CALL_BACK: {
    fz_value values[] = {*b, {.bits = fz_observe(outcome, 0)}}, ignored;
    return call(machine, a, values, (const sr_id[]){0, 1}, 2, &ignored);
  }
  case FZ_REPORT: fz_report(outcome, (uint32_t)a->bits, (uint64_t)b->bits); return true;
  default: fz_fail(outcome, (uint32_t)a->bits, (uint64_t)b->bits); return false;
  }
}

static bool perform(fz_machine *machine, const fz_instruction *in, fz_value *frame) {
  fz_value *a = &frame[in->a], *out = &frame[in->result];
  switch (in->op) {
  case FZ_DIV:
  case FZ_REM:
    return require(machine, &frame[in->b], "a division by poison") &&
           (fz_divide(in, frame) || stop(machine, FZ_UNDEFINED, "a division that traps"));
  case FZ_FREEZE: *out = freeze(machine, in, *a); return true;
  case FZ_RESTRICT: return restrict_value(machine, in, frame);
  case FZ_ASSUME:
    return require(machine, a, "an assumption of poison") &&
           (a->bits || stop(machine, FZ_UNDEFINED, "a false assumption"));
  case FZ_ALLOCA: return allocate(machine, a->bits * in->detail, out);
  case FZ_OFFSET: *out = offset(machine, in, frame); return true;
  case FZ_LOAD: return load(machine, a, in->width, in->detail, out);
  case FZ_STORE: return store(machine, &frame[in->b], in->operand_width, in->detail, *a);
  case FZ_MEMSET:
  case FZ_MEMMOVE: return fill_or_move(machine, in, frame);
  case FZ_CALL: return call(machine, a, frame, in->arguments, in->count, out);
  case FZ_RAISE_ALARM: return raise_alarm(machine, in, frame);
  case FZ_PROBE:
    if (machine->hook) machine->hook(machine->hook_context, in, frame);
    *out = frame[in->b];
    return true;
  case FZ_NOTHING: return true;
  case FZ_UNREACHABLE: return stop(machine, FZ_UNDEFINED, "unreachable was reached");
  default: return call_external(machine, in, frame);
  }
}

static inline const fz_edge *choose_edge(const fz_instruction *in, const fz_value *frame) {
  if (in->op == FZ_BRANCH) return &in->edges[!frame[in->a].bits];
  for (uint32_t i = 1; i < in->count; i++)
    if (frame[in->edges[i].label].bits == frame[in->a].bits) return &in->edges[i];
  return &in->edges[0];
}

/* A block's phis change at the same time. */
static inline void copy_phis(fz_machine *machine, const fz_edge *edge, fz_value *frame) {
  machine->copies.count = 0;
  for (uint32_t i = 0; i < edge->to.count; i++)
    SR_PUSH(machine->arena, machine->copies, frame[edge->from.at[i]]);
  for (uint32_t i = 0; i < edge->to.count; i++) frame[edge->to.at[i]] = machine->copies.at[i];
}

static bool execute(fz_machine *machine, const fz_instruction *code, fz_value *frame,
                    fz_value *out) {
  for (const fz_instruction *next = code; machine->steps;) {
    const fz_instruction *in = next++;
    machine->steps--;
    if (in->op < FZ_FADD) {
      fz_compute_integer(in, frame);
    } else if (in->edges) {
      if (in->op != FZ_JUMP && !require(machine, &frame[in->a], "a branch on poison")) return false;
      const fz_edge *edge = choose_edge(in, frame);
      copy_phis(machine, edge, frame);
      next = code + edge->target;
    } else if (in->op < FZ_DIV) {
      fz_compute_float(in, frame, &machine->outcome.chose);
    } else if (in->op == FZ_RETURN) {
      *out = frame[in->a];
      return true;
    } else if (!perform(machine, in, frame)) {
      return false;
    }
  }
  return stop(machine, FZ_TOO_LONG, NULL);
}

static fz_value *take_frame(sr_arena *arena, frame_pool *pool, const fz_function *function) {
  if (pool->active == pool->frames.count) {
    fz_value *fresh = SR_NEW(arena, fz_value, function->slots.count);
    memcpy(fresh, function->slots.at, function->slots.count * sizeof *fresh);
    SR_PUSH(arena, pool->frames, fresh);
  }
  return pool->frames.at[pool->active++];
}

static bool call(fz_machine *machine, const fz_value *callee, const fz_value *frame,
                 const sr_id *arguments, unsigned count, fz_value *out) {
  if (!require(machine, callee, "a call of poison")) return false;
  const fz_object *object = object_around(machine, (uint64_t)callee->bits, 0);
  if (!object || !object->function || object->function->parameters != count)
    return stop(machine, FZ_UNDEFINED, "a call of something else than a matching function");
  if (machine->depth == MAX_DEPTH) return stop(machine, FZ_TOO_LONG, NULL);
  frame_pool *pool = &machine->pools[object - machine->objects];
  fz_value *own = take_frame(machine->arena, pool, object->function);
  for (unsigned i = 0; i < count; i++) {
    own[i] = frame[arguments[i]];
    own[i].bits &= fz_mask(object->function->parameter_widths[i]); /* a callback gets 64 bits */
  }
  uint32_t object_count = machine->object_count, top = machine->top;
  machine->depth++;
  bool returned = execute(machine, object->function->code.at, own, out);
  machine->depth--;
  machine->object_count = object_count;
  machine->top = top;
  pool->active--;
  return returned;
}

static uint8_t taint_between(const fz_machine *machine, uint32_t start, uint32_t end) {
  uint8_t taint = 0;
  for (uint32_t i = start; i < end; i++) taint |= machine->taints[i];
  return taint;
}

static void call_entry(fz_machine *machine) {
  const fz_signature *signature = &machine->program->signature;
  fz_argument arguments[FZ_MAX_ARGUMENTS];
  fz_value values[FZ_MAX_ARGUMENTS], result = {0}, entry = {.bits = fz_address(FZ_ENTRY_OBJECT)};
  sr_id slots[FZ_MAX_ARGUMENTS];
  fz_input(signature, machine->input, arguments);
  for (unsigned i = 0; i < signature->count; i++) {
    uint64_t base = signature->at[i].width ? 0 : fz_address(FZ_HEAP_OBJECT);
    values[i] =
        (fz_value){.bits = base + arguments[i].bits, .taint = arguments[i].poison ? FZ_POISON : 0};
    slots[i] = i;
  }
  if (!call(machine, &entry, values, slots, signature->count, &result)) return;
  machine->outcome.result = (uint64_t)result.bits;
  machine->outcome.result_taint = result.taint;
}

fz_outcome fz_interpret(fz_machine *machine, unsigned input, unsigned *steps) {
  fz_outcome *outcome = &machine->outcome;
  bool has_heap = machine->program->signature.has_heap;
  *outcome = (fz_outcome){.ending = FZ_RETURNED};
  machine->input = input;
  machine->steps = *steps;
  if (has_heap) {
    fz_fill_heap(machine->bytes, input);
    memset(machine->taints, 0, HEAP_BYTES);
  }
  call_entry(machine);
  *steps = machine->steps;
  if (has_heap) {
    outcome->heap = fz_hash_heap(machine->bytes);
    outcome->heap_taint = taint_between(machine, 0, HEAP_BYTES);
  }
  /* Poison left in a global would spoil the inputs that follow. */
  outcome->transient =
      !fz_is_defined(outcome) || outcome->chose ||
      (machine->wrote_globals && taint_between(machine, HEAP_BYTES, machine->program->bytes.count));
  return *outcome;
}

void fz_use_choices(fz_machine *machine, fz_choices *choices) { machine->choices = choices; }

void fz_settle(fz_machine *machine, bool transient) {
  if (!machine->wrote_globals) return;
  size_t size = machine->program->bytes.count;
  if (transient) {
    memcpy(machine->bytes, machine->settled_bytes, size);
    memcpy(machine->taints, machine->settled_taints, size);
  } else {
    memcpy(machine->settled_bytes, machine->bytes, size);
    memcpy(machine->settled_taints, machine->taints, size);
  }
  machine->wrote_globals = false;
}

static uint8_t *copy_bytes(sr_arena *arena, const uint8_t *bytes, size_t size, size_t room) {
  return memcpy(SR_NEW(arena, uint8_t, size + room), bytes, size);
}

fz_machine *fz_new_machine(sr_arena *arena, const fz_program *program, fz_probe_hook *hook,
                           void *context) {
  uint32_t size = program->bytes.count, objects = program->objects.count;
  fz_machine *machine = SR_NEW(arena, fz_machine, 1);
  *machine = (fz_machine){.arena = arena,
                          .program = program,
                          .hook = hook,
                          .hook_context = context,
                          .pools = SR_NEW(arena, frame_pool, objects),
                          .objects = SR_NEW(arena, fz_object, objects + STACK_OBJECTS),
                          .object_count = objects,
                          .top = size,
                          .bytes = copy_bytes(arena, program->bytes.at, size, STACK_BYTES),
                          .taints = copy_bytes(arena, program->taints.at, size, STACK_BYTES),
                          .settled_bytes = copy_bytes(arena, program->bytes.at, size, 0),
                          .settled_taints = copy_bytes(arena, program->taints.at, size, 0)};
  memcpy(machine->objects, program->objects.at, objects * sizeof(fz_object));
  return machine;
}
