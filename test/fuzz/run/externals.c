/* The external functions, as the interpreter runs them. */
#include "run/buffers.h"
#include "run/state.h"

static bool raise_alarm(fz_machine *machine, const fz_instruction *in, const fz_value *frame) {
  const fz_object *text =
      in->count ? fz_object_around(machine, (uint64_t)frame[in->b].bits, 1) : NULL;
  bool readable = text && text->constant && !machine->bytes[text->start + text->size - 1];
  return fz_stop(machine, FZ_ALARM,
                 readable ? (const char *)machine->bytes + text->start : "abort");
}

static bool call_back(fz_machine *machine, const fz_value *callee, const fz_value *argument) {
  fz_value values[] = {*argument, {.bits = fz_observe(&machine->outcome, 0)}}, ignored;
  return fz_call_function(machine, callee, values, (const sr_id[]){0, 1}, 2, &ignored);
}

static void copy_thread_locals(const fz_program *program, uint8_t *to, const uint8_t *from) {
  for (uint32_t i = 0; i < program->objects.count; i++) {
    const fz_object *object = &program->objects.at[i];
    if (object->is_thread_local) memcpy(to + object->start, from + object->start, object->size);
  }
}

/* The new thread has thread-locals of its own, and is joined at once. */
static bool call_in_thread(fz_machine *machine, const fz_value *callee, const fz_value *argument) {
  const fz_program *program = machine->program;
  uint8_t *bytes = SR_NEW(machine->arena, uint8_t, program->bytes.count);
  uint8_t *taints = SR_NEW(machine->arena, uint8_t, program->bytes.count);
  copy_thread_locals(program, bytes, machine->bytes);
  copy_thread_locals(program, taints, machine->taints);
  copy_thread_locals(program, machine->bytes, program->bytes.at);
  copy_thread_locals(program, machine->taints, program->taints.at);
  bool returned = call_back(machine, callee, argument);
  copy_thread_locals(program, machine->bytes, bytes);
  copy_thread_locals(program, machine->taints, taints);
  return returned;
}

static bool wait_for_other(fz_machine *machine, const fz_instruction *in, fz_value *out) {
  fz_other_thread *other = &machine->other;
  fz_deed deed = fz_take_turn(other);
  *out = (fz_value){.bits = !other->has_released};
  if (deed == FZ_RESTS) return true;
  machine->outcome.was_surprised |= in->detail;
  return deed == FZ_RELEASES ? fz_release_buffer(machine, other->address)
                             : fz_store_byte(machine, other->address, other->value);
}

bool fz_call_external(fz_machine *machine, const fz_instruction *in, fz_value *frame) {
  if (in->op == FZ_RAISE_ALARM) return raise_alarm(machine, in, frame);
  for (uint32_t i = 0; i < in->count; i++)
    if (!fz_require(machine, &frame[in->arguments[i]], "poison passed to an external function"))
      return false;
  fz_outcome *outcome = &machine->outcome;
  fz_value *out = &frame[in->result];
  uint64_t a = (uint64_t)frame[in->a].bits, b = (uint64_t)frame[in->b].bits;
  uint64_t c = (uint64_t)frame[in->c].bits;
  switch (in->op) {
  case FZ_OBSERVE: *out = (fz_value){.bits = fz_observe(outcome, a)}; return true;
  case FZ_DRAW: *out = (fz_value){.bits = fz_draw(a, b, c)}; return true;
  case FZ_NEAR_POWER: *out = (fz_value){.bits = fz_near_power(a, b, c)}; return true;
  case FZ_SCRIBBLE: return fz_store_byte(machine, a, fz_observe(outcome, 0));
  case FZ_PUT: return fz_store_byte(machine, a, b);
  case FZ_CALL_BACK: return call_back(machine, &frame[in->a], &frame[in->b]);
  case FZ_IN_THREAD: return call_in_thread(machine, &frame[in->a], &frame[in->b]);
  case FZ_SHARE: machine->other = (fz_other_thread){a, b, c, false}; return true;
  case FZ_WAIT: return wait_for_other(machine, in, out);
  case FZ_CLEAR:
    fz_observe(outcome, b);
    if (!in->detail || b <= c) return true;
    fz_fail(outcome, 0, c);
    return false;
  case FZ_REPORT: fz_report(outcome, (uint32_t)a, b); return true;
  case FZ_MAY_THROW: return !fz_throws(outcome, a) || fz_stop(machine, FZ_THREW, NULL);
  case FZ_PANIC: fz_report(outcome, (uint32_t)a, b); return fz_stop(machine, FZ_THREW, NULL);
  case FZ_TRAP: fz_trap(outcome, in->count ? (uint8_t)a : 0); return false;
  default: fz_fail(outcome, (uint32_t)a, b); return false;
  }
}
