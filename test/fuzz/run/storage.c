/* The interpreter's memory: globals, buffers and the stack, and the instructions that use them. */
#include "run/buffers.h"
#include "run/state.h"

enum {
  STACK_BYTES = 1 << 14,
  STACK_OBJECTS = 256,
  BUFFER_BYTES = FZ_BUFFERS * FZ_BUFFER_ROOM,
  STEPS_PER_ELEMENT = 64 /* a case may run for longer if it has more data */
};

/* Marks, among the taints in memory, the bytes of a stored pointer. */
enum { ADDRESS_BYTE = 4 };

static fz_object *buffer_at(const fz_machine *machine, uint32_t number) {
  return &machine->objects[machine->program->objects.count + number];
}

static bool is_buffer(const fz_machine *machine, const fz_object *object) {
  return object >= buffer_at(machine, 0) && object < buffer_at(machine, machine->buffer_count);
}

static uint32_t position_in(const fz_object *object, uint64_t address) {
  return object->start + (uint32_t)(address - fz_address(fz_object_at(address))) - object->skew;
}

static bool locate(fz_machine *machine, const fz_value *pointer, sr_uint size, bool write,
                   uint32_t *position) {
  if (!fz_require(machine, pointer, "an access through poison")) return false;
  const fz_object *object = fz_object_around(machine, (uint64_t)pointer->bits, size);
  if (!object) return fz_stop(machine, FZ_UNDEFINED, "an access out of bounds");
  /* A dead stack object may be read, and holds poison. */
  if (object->is_dead && (write || is_buffer(machine, object)))
    return fz_stop(machine, FZ_UNDEFINED, "an access to a dead object");
  if (write && object->constant) return fz_stop(machine, FZ_UNDEFINED, "a store to a constant");
  *position = position_in(object, (uint64_t)pointer->bits);
  machine->wrote_globals |=
      write && *position >= FZ_HEAP_BYTES && *position < machine->program->bytes.count;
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

/* Whether a load leaves its object, but only for pages that the object has a byte in. LLVM would
 * exploit that where it can see the object's size, unless the load is volatile. */
static bool is_harmless_overrun(const fz_machine *machine, const fz_instruction *in,
                                const fz_value *pointer) {
  uint64_t address = (uint64_t)pointer->bits, size = (in->width + 7U) / 8;
  sr_id id = fz_object_at(address);
  if (pointer->taint || id >= machine->object_count || fz_object_around(machine, address, size))
    return false;
  const fz_object *object = &machine->objects[id];
  bool is_opaque = id == FZ_HEAP_OBJECT || is_buffer(machine, object) || in->flags & FZ_VOLATILE;
  uint64_t first = fz_address(id) + object->skew, last = first + object->size - 1;
  return is_opaque && object->size && !object->is_dead && address / FZ_PAGE >= first / FZ_PAGE &&
         (address + size - 1) / FZ_PAGE <= last / FZ_PAGE;
}

/* The bytes outside the object are all zeros on some inputs, and all ones on the others. */
static fz_value load_overrun(const fz_machine *machine, uint64_t address, unsigned width) {
  fz_value value = {0};
  uint8_t outside = fz_mix(machine->input, 0) % 2 ? UINT8_MAX : 0;
  for (uint32_t i = (width + 7) / 8; i--;) {
    const fz_object *object = fz_object_around(machine, address + i, 1);
    value.bits <<= 8;
    value.bits |= object ? machine->bytes[position_in(object, address + i)] : outside;
  }
  value.bits &= fz_mask(width);
  return value;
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

bool fz_store_byte(fz_machine *machine, uint64_t address, uint64_t byte) {
  return store(machine, &(fz_value){.bits = address}, 8, false, (fz_value){.bits = byte});
}

static bool fill_or_move(fz_machine *machine, const fz_instruction *in, const fz_value *frame) {
  const fz_value *source = &frame[in->b], *length = &frame[in->c];
  uint32_t size = (uint32_t)length->bits, to, from;
  if (!fz_require(machine, length, "a poison length")) return false;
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

/* memchr, memrchr and strnlen read no further than the byte that they find. */
static bool search(fz_machine *machine, const fz_instruction *in, fz_value *frame) {
  const char *cause = "a search that depends on poison";
  for (uint32_t i = 0; i < in->count; i++)
    if (!fz_require(machine, &frame[in->arguments[i]], cause)) return false;
  bool measures = in->op == FZ_STRNLEN;
  uint64_t start = (uint64_t)frame[in->a].bits;
  uint64_t bound = (uint64_t)frame[measures ? in->b : in->c].bits;
  uint8_t wanted = measures ? 0 : (uint8_t)frame[in->b].bits;
  uint64_t result = measures ? bound : 0;
  uint32_t ignored;
  if (in->op == FZ_MEMRCHR && !locate(machine, &frame[in->a], bound, false, &ignored)) return false;
  for (uint64_t i = 0; i < bound; i++) {
    fz_value address = {.bits = start + (in->op == FZ_MEMRCHR ? bound - 1 - i : i)}, byte;
    if (!load(machine, &address, 8, false, &byte) || !fz_require(machine, &byte, cause))
      return false;
    if (byte.bits != wanted) continue;
    result = measures ? i : (uint64_t)address.bits;
    break;
  }
  frame[in->result] = (fz_value){.bits = result};
  return true;
}

static bool allocate(fz_machine *machine, sr_uint size, fz_value *out) {
  const fz_program *program = machine->program;
  if (machine->object_count == program->objects.count + FZ_BUFFERS + STACK_OBJECTS ||
      size > program->bytes.count + BUFFER_BYTES + STACK_BYTES - machine->top)
    return fz_stop(machine, FZ_TOO_LONG, NULL);
  machine->objects[machine->object_count] =
      (fz_object){.start = machine->top, .size = (uint32_t)size};
  memset(machine->taints + machine->top, FZ_UNDEF, (size_t)size);
  machine->top += (uint32_t)size;
  *out = (fz_value){.bits = fz_address(machine->object_count++)};
  return true;
}

/* The pointer is the last argument in every version of LLVM. */
static void mark_lifetime(fz_machine *machine, const fz_instruction *in, const fz_value *frame) {
  const fz_value *pointer = &frame[in->arguments[in->count - 1]];
  fz_object *object = fz_object_around(machine, (uint64_t)pointer->bits, 0);
  if (!object || pointer->taint) return;
  object->is_dead = in->detail;
  memset(machine->taints + object->start, object->is_dead ? FZ_POISON : FZ_UNDEF, object->size);
}

static bool acquire(fz_machine *machine, const fz_instruction *in, fz_value *frame) {
  uint64_t words[5];
  for (size_t i = 0; i < SR_COUNT(words); i++) {
    if (!fz_require(machine, &frame[in->arguments[i]], "a request with poison")) return false;
    words[i] = (uint64_t)frame[in->arguments[i]].bits;
  }
  fz_request request = {words[0], words[1], words[2], words[3], words[4]};
  if (machine->buffer_count == FZ_BUFFERS || request.element_size - 1 >= sizeof(uint64_t) ||
      request.count > FZ_PAGE / request.element_size)
    return fz_stop(machine, FZ_TOO_LONG, NULL);
  uint32_t pages = machine->program->bytes.count + machine->buffer_count * FZ_BUFFER_ROOM;
  uint32_t skew = (uint32_t)fz_lay_out_buffer(machine->bytes + pages, FZ_BUFFER_ROOM, &request);
  fz_object *buffer = buffer_at(machine, machine->buffer_count++);
  *buffer = (fz_object){.start = pages + skew,
                        .size = (uint32_t)(request.count * request.element_size),
                        .skew = skew,
                        .is_compared = request.placement != FZ_RECORD};
  memset(machine->taints + buffer->start, 0, buffer->size);
  machine->steps += STEPS_PER_ELEMENT * (unsigned)request.count;
  frame[in->result] = (fz_value){.bits = fz_address((sr_id)(buffer - machine->objects)) + skew};
  return true;
}

bool fz_release_buffer(fz_machine *machine, uint64_t address) {
  fz_object *object = fz_object_around(machine, address, 0);
  if (!object || !is_buffer(machine, object) || object->is_dead)
    return fz_stop(machine, FZ_UNDEFINED, "a release of something else than a live buffer");
  object->is_dead = machine->outcome.was_surprised = true;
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
  const fz_object *from = fz_object_around(machine, base, 0);
  const fz_object *to = fz_object_around(machine, address, 0);
  poison |= in->flags & FZ_INBOUNDS && index && (!from || from != to);
  poison |= from && to && from != to; /* only this machine has the other object there */
  return (fz_value){
      .bits = address,
      .taint = (uint8_t)(frame[in->a].taint | frame[in->b].taint | (poison ? FZ_POISON : 0))};
}

bool fz_access_memory(fz_machine *machine, const fz_instruction *in, fz_value *frame) {
  fz_value *a = &frame[in->a], *out = &frame[in->result];
  switch (in->op) {
  case FZ_ALLOCA: return allocate(machine, a->bits * in->detail, out);
  case FZ_LIFETIME: mark_lifetime(machine, in, frame); return true;
  case FZ_OFFSET: *out = offset(machine, in, frame); return true;
  case FZ_LOAD:
    if (!machine->may_look_ahead || !is_harmless_overrun(machine, in, a))
      return load(machine, a, in->width, in->detail, out);
    *out = load_overrun(machine, (uint64_t)a->bits, in->width);
    return true;
  case FZ_STORE: return store(machine, &frame[in->b], in->operand_width, in->detail, *a);
  case FZ_MEMSET:
  case FZ_MEMMOVE: return fill_or_move(machine, in, frame);
  case FZ_ACQUIRE: return acquire(machine, in, frame);
  case FZ_RELEASE:
    return fz_require(machine, a, "a release of poison") &&
           fz_release_buffer(machine, (uint64_t)a->bits);
  default: return search(machine, in, frame);
  }
}

static uint8_t taint_between(const fz_machine *machine, uint32_t start, uint32_t end) {
  uint8_t taint = 0;
  for (const uint8_t *at = machine->taints + start; at < machine->taints + end; at++) taint |= *at;
  return taint;
}

void fz_reset_memory(fz_machine *machine) {
  while (machine->buffer_count) *buffer_at(machine, --machine->buffer_count) = (fz_object){0};
  if (!machine->program->signature.has_heap) return;
  fz_fill_heap(machine->bytes, machine->input);
  memset(machine->taints, 0, FZ_HEAP_BYTES);
}

void fz_sum_up_memory(fz_machine *machine) {
  fz_outcome *outcome = &machine->outcome;
  if (machine->program->signature.has_heap) {
    outcome->heap = fz_hash_heap(machine->bytes);
    outcome->heap_taint = taint_between(machine, 0, FZ_HEAP_BYTES);
  }
  for (uint32_t i = 0; i < machine->buffer_count; i++) {
    const fz_object *buffer = buffer_at(machine, i);
    if (buffer->is_dead || !buffer->is_compared) continue;
    outcome->heap = fz_hash_buffer(outcome->heap, machine->bytes + buffer->start, buffer->size);
    outcome->heap_taint |= taint_between(machine, buffer->start, buffer->start + buffer->size);
  }
  /* Poison left in a global would spoil the inputs that follow. So would a store that LLVM moved.
   */
  bool spoils = machine->wrote_globals &&
                (fz_is_delicate(outcome) ||
                 taint_between(machine, FZ_HEAP_BYTES, machine->program->bytes.count));
  outcome->transient = !fz_is_defined(outcome) || outcome->chose || spoils;
}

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

/* The `room` behind the copy is written before it is read. */
static uint8_t *copy_bytes(sr_arena *arena, const uint8_t *bytes, size_t size, size_t room) {
  return memcpy(sr_arena_reserve(arena, size + room), bytes, size);
}

void fz_set_up_memory(fz_machine *machine) {
  const fz_program *program = machine->program;
  sr_arena *arena = machine->arena;
  uint32_t size = program->bytes.count;
  machine->object_count = program->objects.count + FZ_BUFFERS;
  machine->objects = SR_NEW(arena, fz_object, machine->object_count + STACK_OBJECTS);
  memcpy(machine->objects, program->objects.at, program->objects.count * sizeof(fz_object));
  machine->top = size + BUFFER_BYTES;
  machine->bytes = copy_bytes(arena, program->bytes.at, size, BUFFER_BYTES + STACK_BYTES);
  machine->taints = copy_bytes(arena, program->taints.at, size, BUFFER_BYTES + STACK_BYTES);
  memset(machine->bytes + machine->top, 0, STACK_BYTES);
  machine->settled_bytes = copy_bytes(arena, program->bytes.at, size, 0);
  machine->settled_taints = copy_bytes(arena, program->taints.at, size, 0);
}
