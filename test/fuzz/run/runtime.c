#include "run/runtime.h"

#include "host.h"
#include "run/buffers.h"
#include "support/vector.h"

#include <errno.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>
#include <unwind.h>

enum { MAX_THREAD_LOCALS = 64 }; /* in all the threads that are running */

typedef struct {
  uint8_t *pages, *bytes;
  size_t size;
  bool is_mapped, is_compared;
} buffer;

/* What emulated TLS makes of a thread-local. Ours fit the word that is left to the run-time. */
typedef struct {
  size_t size, alignment;
  uint64_t first_copy;
  const void *initial;
} thread_local_control;

typedef struct {
  fz_outcome outcome;
  jmp_buf escape;
  bool is_running;
  struct _Unwind_Exception exception;
  buffer buffers[FZ_BUFFERS];
  size_t buffer_count, room;
  fz_other_thread other;
  struct {
    thread_local_control *control;
    uint64_t value;
  } copies[MAX_THREAD_LOCALS];
  size_t copy_count, own_copies; /* those from `own_copies` on are the running thread's */
  unsigned thread_depth;
} native_run;

/* Generated code passes no context to the external functions, so they find the run here. */
static native_run *current_run(void) {
  static _Thread_local native_run run;
  return &run;
}

static _Noreturn void end_run(fz_ending ending, const char *cause) {
  current_run()->outcome.ending = ending;
  current_run()->outcome.cause = cause;
  longjmp(current_run()->escape, 1);
}

static uint64_t observe(uint64_t value) { return fz_observe(&current_run()->outcome, value); }
static void scribble(uint8_t *byte) { *byte = (uint8_t)observe(0); }
static void put(uint8_t *byte, uint64_t value) { *byte = (uint8_t)value; }
static void raise_alarm(void) { end_run(FZ_ALARM, "abort"); }

static void report(uint32_t check, uint64_t value) {
  fz_report(&current_run()->outcome, check, value);
}

static void fail(uint32_t check, uint64_t value) {
  fz_fail(&current_run()->outcome, check, value);
  end_run(FZ_FAILED, NULL);
}

/* These stand for a plain function and its fortified twin, and touch no memory. */
static void clear(const void *start, uint64_t length) {
  (void)start;
  observe(length);
}

static void clear_fortified(const void *start, uint64_t length, uint64_t size) {
  clear(start, length);
  if (length > size) fail(0, size);
}

/* The caller does not extend its byte. */
static void numbered_trap(uint32_t check) {
  fz_trap(&current_run()->outcome, (uint8_t)check);
  end_run(FZ_TRAPPED, NULL);
}

static void trap(void) { numbered_trap(0); }

static _Unwind_Reason_Code stop_at_end(int version, _Unwind_Action actions,
                                       _Unwind_Exception_Class kind,
                                       struct _Unwind_Exception *exception,
                                       struct _Unwind_Context *context, void *argument) {
  (void)version, (void)kind, (void)exception, (void)context, (void)argument;
  if (actions & _UA_END_OF_STACK) end_run(FZ_THREW, NULL);
  return _URC_NO_REASON;
}

/* A forced unwind enters every landing pad, and needs no handler at the top. */
static _Noreturn void throw_exception(void) {
  _Unwind_ForcedUnwind(&current_run()->exception, stop_at_end, NULL);
  end_run(FZ_UNDEFINED, "a frame that cannot be unwound");
}

static void panic(uint32_t check, uint64_t value) {
  report(check, value);
  throw_exception();
}

static void may_throw(uint64_t value) {
  if (fz_throws(&current_run()->outcome, value)) throw_exception();
}

static void set_mapped(buffer *self, bool is_mapped) {
  if (self->is_mapped != is_mapped &&
      mprotect(self->pages, current_run()->room, is_mapped ? PROT_READ | PROT_WRITE : PROT_NONE))
    fz_die("cannot protect memory", strerror(errno));
  self->is_mapped = is_mapped;
}

static void *acquire(uint64_t count, uint64_t element_size, uint64_t placement, uint64_t least,
                     uint64_t spread) {
  native_run *run = current_run();
  if (run->buffer_count == FZ_BUFFERS || count > FZ_PAGE) end_run(FZ_TOO_LONG, NULL);
  buffer *self = &run->buffers[run->buffer_count++];
  set_mapped(self, true);
  fz_request request = {count, element_size, placement, least, spread};
  self->bytes = self->pages + fz_lay_out_buffer(self->pages, run->room, &request);
  self->size = count * element_size;
  self->is_compared = placement != FZ_RECORD;
  return self->bytes;
}

static void release(uintptr_t address) {
  native_run *run = current_run();
  for (buffer *self = run->buffers; self < run->buffers + run->buffer_count; self++)
    if (address - (uintptr_t)self->bytes <= self->size) set_mapped(self, false);
}

static void share(uint64_t address, uint64_t value, uint64_t turns) {
  current_run()->other = (fz_other_thread){address, value, turns, false};
}

static uint64_t wait_for_other(void) {
  fz_other_thread *other = &current_run()->other;
  fz_deed deed = fz_take_turn(other);
  uint8_t *byte;
  memcpy((void *)&byte, &other->address, sizeof byte);
  if (deed == FZ_WRITES) put(byte, other->value);
  if (deed == FZ_RELEASES) release(other->address);
  return !other->has_released;
}

/* Every parameter is an integer or a pointer, so it is passed in a register whatever its width.
 * UBSan would look for a C type in front of the code. */
#ifdef __clang__
__attribute__((no_sanitize("function")))
#endif
static uint64_t enter(fz_entry *entry, const uint64_t *words) {
  return entry(words[0], words[1], words[2], words[3], words[4], words[5]);
}

static void call_back(fz_entry *callee, uint64_t value) {
  enter(callee, (const uint64_t[FZ_MAX_ARGUMENTS]){value, observe(0)});
}

/* The thread is joined at once, so all that it needs of its own is its thread-locals. */
static void in_thread(fz_entry *callee, uint64_t value) {
  native_run *run = current_run();
  size_t outer_copies = run->own_copies;
  run->own_copies = run->copy_count;
  run->thread_depth++;
  call_back(callee, value);
  run->thread_depth--;
  run->copy_count = run->own_copies;
  run->own_copies = outer_copies;
}

/* Thread-locals start at zero. */
static void *find_thread_local(thread_local_control *control) {
  native_run *run = current_run();
  if (!run->thread_depth) return &control->first_copy;
  for (size_t i = run->own_copies; i < run->copy_count; i++)
    if (run->copies[i].control == control) return &run->copies[i].value;
  if (run->copy_count == MAX_THREAD_LOCALS) end_run(FZ_TOO_LONG, NULL);
  run->copies[run->copy_count].control = control;
  run->copies[run->copy_count].value = 0;
  return &run->copies[run->copy_count++].value;
}

fz_external fz_external_at(size_t index) {
  const fz_external externals[FZ_MAX_EXTERNALS] = {
      {"observe", (uintptr_t)observe},
      {"scribble", (uintptr_t)scribble},
      {"explicit_bzero", (uintptr_t)clear},
      {"__explicit_bzero_chk", (uintptr_t)clear_fortified},
      {"put", (uintptr_t)put},
      {"call_back", (uintptr_t)call_back},
      {"in_thread", (uintptr_t)in_thread},
      {"share", (uintptr_t)share},
      {"wait_loudly", (uintptr_t)wait_for_other},
      {"wait_quietly", (uintptr_t)wait_for_other},
      {"acquire", (uintptr_t)acquire},
      {"release", (uintptr_t)release},
      {"draw", (uintptr_t)fz_draw},
      {"near_power", (uintptr_t)fz_near_power},
      {"report", (uintptr_t)report},
      {"__ubsan_handle_out_of_bounds", (uintptr_t)report},
      {"fail", (uintptr_t)fail},
      {"panic", (uintptr_t)panic},
      {"may_throw", (uintptr_t)may_throw},
      {"trap", (uintptr_t)trap},
      {"numbered_trap", (uintptr_t)numbered_trap},
      {"abort", (uintptr_t)raise_alarm},
      {"__emutls_get_address", (uintptr_t)find_thread_local}};
  return externals[index];
}

/* A fault outside a case comes again, and then ends the process. */
static void on_fault(int number) {
  if (current_run()->is_running) end_run(FZ_UNDEFINED, "a fault");
  signal(number, SIG_DFL);
}

/* The pages of each buffer have as many on both sides that stay unmapped. */
static void set_up(native_run *run) {
  size_t page = (size_t)sysconf(_SC_PAGESIZE);
  run->room = page > FZ_BUFFER_ROOM ? page : FZ_BUFFER_ROOM;
  uint8_t *pages =
      mmap(NULL, (2 * FZ_BUFFERS + 1) * run->room, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED) fz_die("cannot map memory", strerror(errno));
  for (size_t i = 0; i < FZ_BUFFERS; i++) run->buffers[i].pages = pages + (2 * i + 1) * run->room;
  struct sigaction action = {.sa_handler = on_fault, .sa_flags = SA_NODEFER};
  sigaction(SIGSEGV, &action, NULL);
}

static void enter_and_catch(fz_entry *entry, const uint64_t *words) {
  if (setjmp(current_run()->escape)) return;
  uint64_t result = enter(entry, words);
  current_run()->outcome.result = result;
}

fz_outcome fz_enter_runtime(fz_entry *entry, const uint64_t *words, const void *heap) {
  native_run *run = current_run();
  if (!run->room) set_up(run);
  run->outcome = (fz_outcome){.ending = FZ_RETURNED};
  run->other = (fz_other_thread){0};
  run->buffer_count = run->copy_count = run->own_copies = run->thread_depth = 0;
  run->is_running = true;
  enter_and_catch(entry, words);
  run->is_running = false;
  if (heap) run->outcome.heap = fz_hash_heap(heap);
  for (const buffer *self = run->buffers; self < run->buffers + run->buffer_count; self++)
    if (self->is_mapped && self->is_compared)
      run->outcome.heap = fz_hash_buffer(run->outcome.heap, self->bytes, self->size);
  return run->outcome;
}
