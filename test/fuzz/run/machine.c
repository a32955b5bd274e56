/* The interpreter's control: instructions, branches, calls and unwinding. */
#include "run/arithmetic.h"
#include "run/state.h"

enum { MAX_DEPTH = 48 /* of calls */ };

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
    value.undef = FZ_MAYBE_POISON;
    sr_uint low = frame[in->b].bits, mask = fz_mask(in->width);
    if (((value.bits - low) & mask) >= ((frame[in->c].bits - low) & mask)) value.taint |= FZ_POISON;
  }
  frame[in->result] = value;
  return !(in->flags & FZ_NOUNDEF) ||
         fz_require(machine, &value, "poison where noundef is promised");
}

static bool perform(fz_machine *machine, const fz_instruction *in, fz_value *frame) {
  fz_value *a = &frame[in->a], *out = &frame[in->result];
  switch (in->op) {
  case FZ_DIV:
  case FZ_REM:
    return fz_require(machine, &frame[in->b], "a division by poison") &&
           (fz_divide(in, frame) || fz_stop(machine, FZ_UNDEFINED, "a division that traps"));
  case FZ_FREEZE: *out = freeze(machine, in, *a); return true;
  case FZ_RESTRICT: return restrict_value(machine, in, frame);
  case FZ_ASSUME:
    return fz_require(machine, a, "an assumption of poison") &&
           (a->bits || fz_stop(machine, FZ_UNDEFINED, "a false assumption"));
  case FZ_CALL: return fz_call_function(machine, a, frame, in->arguments, in->count, out);
  case FZ_RESUME: return fz_stop(machine, FZ_THREW, NULL);
  case FZ_PROBE:
    if (machine->hook) machine->hook(machine->hook_context, in, frame);
    *out = frame[in->b];
    return true;
  case FZ_NOTHING: return true;
  case FZ_UNREACHABLE: return fz_stop(machine, FZ_UNDEFINED, "unreachable was reached");
  default:
    return in->op < FZ_OBSERVE ? fz_access_memory(machine, in, frame)
                               : fz_call_external(machine, in, frame);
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
      if ((frame[in->a].taint | frame[in->b].taint | frame[in->c].taint) & FZ_UNDEF)
        fz_compute_with_undef(in, frame, &machine->undef_picks);
      else
        fz_compute_integer(in, frame);
    } else if (in->edges) {
      if (in->op != FZ_JUMP && !fz_require(machine, &frame[in->a], "a branch on poison"))
        return false;
      const fz_edge *edge = choose_edge(in, frame);
      copy_phis(machine, edge, frame);
      next = code + edge->target;
    } else if (in->op < FZ_DIV) {
      fz_compute_float(in, frame, &machine->outcome.chose);
      frame[in->result].undef = FZ_MAYBE_POISON;
    } else if (in->op == FZ_RETURN) {
      *out = frame[in->a];
      return true;
    } else if (!perform(machine, in, frame)) {
      if (machine->outcome.ending != FZ_THREW || !in->unwind) return false;
      machine->outcome.ending = FZ_RETURNED;
      copy_phis(machine, in->unwind, frame);
      next = code + in->unwind->target;
    }
  }
  return fz_stop(machine, FZ_TOO_LONG, NULL);
}

static fz_value *take_frame(sr_arena *arena, fz_frame_pool *pool, const fz_function *function) {
  if (pool->active == pool->frames.count) {
    fz_value *fresh = SR_NEW(arena, fz_value, function->slots.count);
    memcpy(fresh, function->slots.at, function->slots.count * sizeof *fresh);
    SR_PUSH(arena, pool->frames, fresh);
  }
  return pool->frames.at[pool->active++];
}

bool fz_call_function(fz_machine *machine, const fz_value *callee, const fz_value *frame,
                      const sr_id *arguments, unsigned count, fz_value *out) {
  if (!fz_require(machine, callee, "a call of poison")) return false;
  const fz_object *object = fz_object_around(machine, (uint64_t)callee->bits, 0);
  if (!object || !object->function || object->function->parameters != count)
    return fz_stop(machine, FZ_UNDEFINED, "a call of something else than a matching function");
  if (machine->depth == MAX_DEPTH) return fz_stop(machine, FZ_TOO_LONG, NULL);
  fz_frame_pool *pool = &machine->pools[object - machine->objects];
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

static void call_entry(fz_machine *machine) {
  const fz_signature *signature = &machine->program->signature;
  fz_argument arguments[FZ_MAX_ARGUMENTS];
  fz_value values[FZ_MAX_ARGUMENTS], result = {0}, entry = {.bits = fz_address(FZ_ENTRY_OBJECT)};
  sr_id slots[FZ_MAX_ARGUMENTS];
  fz_input(signature, machine->input, arguments);
  for (unsigned i = 0; i < signature->count; i++) {
    uint64_t base = signature->at[i].width ? 0 : fz_address(FZ_HEAP_OBJECT);
    values[i] = (fz_value){
        .bits = base + arguments[i].bits, .taint = arguments[i].taint, .undef = FZ_UNDEF_ITSELF};
    slots[i] = i;
  }
  if (!fz_call_function(machine, &entry, values, slots, signature->count, &result)) return;
  machine->outcome.result = (uint64_t)result.bits;
  machine->outcome.result_taint = result.taint;
  machine->outcome.is_never_poison = result.taint == FZ_UNDEF && result.undef != FZ_MAYBE_POISON;
  machine->outcome.fixed_bits = result.fixed;
}

fz_outcome fz_interpret(fz_machine *machine, unsigned input, unsigned *steps) {
  machine->outcome = (fz_outcome){.ending = FZ_RETURNED};
  machine->other = (fz_other_thread){0};
  machine->undef_picks = (fz_random){fz_mix(0, input)};
  machine->input = input;
  machine->steps = *steps;
  fz_reset_memory(machine);
  call_entry(machine);
  if (machine->steps < *steps) *steps = machine->steps;
  fz_sum_up_memory(machine);
  return machine->outcome;
}

void fz_use_choices(fz_machine *machine, fz_choices *choices) { machine->choices = choices; }

void fz_allow_look_ahead(fz_machine *machine) { machine->may_look_ahead = true; }

fz_machine *fz_new_machine(sr_arena *arena, const fz_program *program, fz_probe_hook *hook,
                           void *context) {
  fz_machine *machine = SR_NEW(arena, fz_machine, 1);
  *machine = (fz_machine){.arena = arena,
                          .program = program,
                          .hook = hook,
                          .hook_context = context,
                          .pools = SR_NEW(arena, fz_frame_pool, program->objects.count)};
  fz_set_up_memory(machine);
  return machine;
}
