/* Chooses a kernel, and writes its loop and its events. */
#include "generate/kernel.h"

#include "run/buffers.h"

#define FZ_CHOOSE(writer, ...) FZ_ONE_OF(&(writer)->random, ((const unsigned[]){__VA_ARGS__}))

static void choose_sequences(fz_writer *writer, fz_kernel *kernel) {
  fz_type element = writer->type >> FZ_CHOOSE(writer, 0, 0, 0, 1, 1, 2);
  if (element < 8) element = 8;
  if (kernel->subtracts || (kernel->is_filter && fz_percent(writer, 70))) element = writer->type;
  bool is_long = kernel->family == FZ_VALUES;
  unsigned checked_percent = is_long ? FZ_CHOOSE(writer, 0, 0, 70) : 75;
  for (fz_role role = 0; role < FZ_ROLES; role++) {
    fz_sequence *sequence = &kernel->sequences[role];
    *sequence = (fz_sequence){.element = 8, .stride = 1};
    sequence->address = fz_name(writer, FZ_LOCAL, FZ_POINTER);
    sequence->length = fz_name(writer, FZ_LOCAL, kernel->index);
    if (role >= FZ_WANTED) continue;
    sequence->element = role == FZ_INPUT || fz_percent(writer, 80) ? element : writer->type;
    sequence->is_checked = role == FZ_TABLE || fz_percent(writer, checked_percent);
    sequence->has_record = sequence->is_checked && fz_percent(writer, 20);
    if (kernel->trips < 200 && !kernel->is_filter && fz_percent(writer, 10)) sequence->stride = 2;
    if (fz_percent(writer, 20)) sequence->offset = FZ_CHOOSE(writer, 1, 1, 2, 3);
  }
  fz_sequence *input = &kernel->sequences[FZ_INPUT];
  if (kernel->event || kernel->family == FZ_LENGTHS) input->is_checked = true;
  if (kernel->event) input->has_record = true;
}

static void choose_shape(fz_writer *writer, fz_kernel *kernel) {
  kernel->is_filter = fz_percent(writer, 25);
  if (kernel->is_filter) {
    kernel->trips = FZ_CHOOSE(writer, 8, 9, 11);
    kernel->rows = FZ_CHOOSE(writer, 26, 31, 40);
    kernel->slides_down = fz_percent(writer, 40);
    kernel->searches = false;
    kernel->sum = writer->type;
    return;
  }
  kernel->subtracts = fz_percent(writer, 15);
  if (kernel->subtracts) writer->taste.is_signed = false;
  kernel->runs_twice = kernel->trips < 200 && fz_percent(writer, 15);
}

static fz_kernel choose_kernel(fz_writer *writer, fz_family family) {
  fz_kernel kernel = {.name = fz_name(writer, FZ_GLOBAL, FZ_POINTER), .family = family, .rows = 1};
  kernel.trips = family == FZ_VALUES
                     ? FZ_CHOOSE(writer, 20, 33, 40, 48, 50, 63, 66, 84, 100, 127, 140, 255, 300)
                     : FZ_CHOOSE(writer, 5, 8, 11, 15, 15, 20, 20, 31, 40);
  if (kernel.trips < 70 && fz_percent(writer, 15)) kernel.rows = FZ_CHOOSE(writer, 2, 3);
  kernel.index = FZ_CHOOSE(writer, 64, 64, 32);
  kernel.sum = fz_percent(writer, 20) ? 64 : writer->type;
  kernel.is_downward = fz_percent(writer, 12);
  kernel.searches = fz_percent(writer, family == FZ_LENGTHS ? 35 : 10);
  kernel.is_busy = family == FZ_LENGTHS && kernel.trips <= 20 && fz_percent(writer, 25);
  if (kernel.is_busy && fz_percent(writer, 70)) writer->taste.style = FZ_TRAPS;
  if (family == FZ_EVENTS) {
    kernel.event = FZ_CHOOSE(writer, FZ_RESIZE, FZ_RESIZE, FZ_RESIZE, FZ_REGROW, FZ_FREE, FZ_FREE,
                             FZ_OTHER_RESIZES, FZ_OTHER_RESIZES, FZ_OTHER_FREES);
    bool frees = kernel.event == FZ_FREE || kernel.event == FZ_OTHER_FREES;
    kernel.is_event_early = fz_percent(writer, frees ? 60 : 10);
    kernel.has_sret = fz_percent(writer, 15);
  }
  kernel.may_overlap = !kernel.event && fz_percent(writer, 50);
  if (family == FZ_VALUES) choose_shape(writer, &kernel);
  choose_sequences(writer, &kernel);
  for (fz_scalar i = 0; i < FZ_SCALARS; i++) {
    fz_type type = i == FZ_START ? kernel.sum : writer->type;
    kernel.scalars[i] = fz_name(writer, FZ_LOCAL, i < FZ_SENTINEL ? kernel.index : type);
  }
  return kernel;
}

static bool is_threaded(const fz_kernel *kernel) { return kernel->event >= FZ_OTHER_RESIZES; }

static bool frees_record(const fz_kernel *kernel) {
  return kernel->event == FZ_FREE || kernel->event == FZ_OTHER_FREES;
}

static void regrow(fz_writer *writer, const fz_sequence *input, fz_operand length) {
  fz_operand field = fz_record_data(writer, input->address);
  fz_emit(writer, "call void @release($t)", fz_let(writer, FZ_POINTER, "load ptr, $t", field));
  fz_operand data =
      fz_let(writer, FZ_POINTER, "call ptr @acquire($t, i64 $d, i64 $d, i64 1, i64 3)", length,
             input->element / 8, (unsigned)FZ_AT_END);
  fz_emit(writer, "store $t, $t", data, field);
  fz_emit(writer, "store $t, $t", length, input->address);
}

/* Returns whether the record is still there. */
static fz_operand cause_event(fz_writer *writer, const fz_kernel *kernel) {
  const fz_sequence *input = &kernel->sequences[FZ_INPUT];
  if (is_threaded(kernel)) return fz_resize(writer, fz_wait(writer), 1, false);
  fz_operand length = fz_resize(writer, kernel->scalars[FZ_NEW_LENGTH], 64, false);
  const char *heat = FZ_PICK(writer, "", "cold");
  if (kernel->event == FZ_FREE)
    fz_emit(writer, "call void @release($t) $s", input->address, heat);
  else if (kernel->event == FZ_REGROW)
    regrow(writer, input, length);
  else if (fz_percent(writer, 20))
    fz_emit(writer, "store $t, $t", length, input->address);
  else
    fz_emit(writer, "call void @put($t, $t) $s", input->address, length, heat);
  return fz_number(1, kernel->event != FZ_FREE);
}

static void event_if(fz_writer *writer, const fz_kernel *kernel, fz_operand condition,
                     fz_variable is_alive) {
  fz_label rare = fz_new_label(writer), done = fz_new_label(writer);
  fz_emit(writer, "br $t, $b, $b$s", condition, rare, done,
          fz_percent(writer, 60) ? ", !prof !{!\"branch_weights\", i32 1, i32 2000}" : "");
  fz_start(writer, rare);
  fz_write(writer, is_alive, cause_event(writer, kernel));
  fz_fall_into(writer, done);
}

/* What comes before the loop: reads that make the record look safe, and then perhaps the event. */
static void write_prelude(fz_writer *writer, const fz_kernel *kernel, fz_variable is_alive) {
  fz_operand record = kernel->sequences[FZ_INPUT].address, when = kernel->scalars[FZ_WHEN];
  if (fz_percent(writer, 50)) fz_observe_value(writer, fz_let(writer, 64, "load i64, $t", record));
  if (is_threaded(kernel)) {
    fz_operand value = fz_number(64, -1);
    if (!frees_record(kernel)) value = fz_resize(writer, kernel->scalars[FZ_NEW_LENGTH], 64, false);
    fz_emit(writer, "call void @share($t, $t, $t)", record, value,
            fz_resize(writer, when, 64, false));
  }
  if (!kernel->is_event_early) return;
  if (is_threaded(kernel))
    fz_write(writer, is_alive, cause_event(writer, kernel));
  else
    event_if(writer, kernel, fz_compare(writer, "eq", when, fz_number(when.type, 0)), is_alive);
}

static fz_operand is_set(fz_writer *writer, const fz_iteration *now, fz_role role) {
  fz_operand byte = fz_let(writer, 8, "load i8, $t", fz_reach(writer, now, role));
  return fz_compare(writer, "ne", byte, fz_number(8, 0));
}

static void write_event(fz_writer *writer, const fz_iteration *now, fz_variable is_alive) {
  const fz_kernel *kernel = now->kernel;
  if (is_threaded(kernel) && fz_percent(writer, 70))
    fz_write(writer, is_alive, cause_event(writer, kernel));
  else if (is_threaded(kernel) || fz_percent(writer, 60))
    event_if(writer, kernel, is_set(writer, now, FZ_MARKS), is_alive);
  else
    event_if(writer, kernel, fz_compare(writer, "eq", now->counter, kernel->scalars[FZ_WHEN]),
             is_alive);
}

static fz_operand stir(fz_writer *writer, fz_operand value) {
  for (int rounds = fz_between(&writer->random, 16, 28); rounds; rounds--) {
    fz_operand high = fz_let(writer, value.type, "lshr $t, 3", value);
    value = fz_let(writer, value.type, "xor $t, $v", value, high);
    value = fz_let(writer, value.type, "mul $t, 37", value);
    value = fz_let(writer, value.type, "add $t, 1", value);
  }
  return value;
}

/* A check that only the contents of a constant table can settle. */
static void check_constants(fz_writer *writer, const fz_iteration *now) {
  fz_array table = fz_declare_array(writer, true);
  fz_operand total = fz_number(writer->type, 0);
  for (unsigned shift = 0, end = FZ_CHOOSE(writer, 1, 2); shift < end; shift++) {
    fz_operand index = fz_let(writer, now->counter.type, "lshr $t, $d", now->counter, shift);
    index = fz_let(writer, index.type, "and $t, $d", index, table.length - 1);
    fz_operand item =
        fz_let(writer, total.type, "load $y, $t", total.type, fz_element(writer, table, index));
    total = fz_let(writer, total.type, "add $t, $v", total, item);
  }
  fz_check(writer, fz_compare(writer, "sgt", total, fz_number_in(writer, 16, 70)), false, total);
}

static void write_work(fz_writer *writer, const fz_iteration *now) {
  const fz_kernel *kernel = now->kernel;
  bool is_long = kernel->family == FZ_VALUES;
  fz_operand value = fz_keep(writer, fz_fetch(writer, now, FZ_INPUT));
  if (kernel->searches)
    fz_continue_if(writer, fz_compare(writer, "ne", value, kernel->scalars[FZ_SENTINEL]),
                   writer->on_break);
  if (!is_long && fz_percent(writer, kernel->is_busy ? 70 : 15)) check_constants(writer, now);
  if (kernel->is_filter && fz_percent(writer, 85)) {
    fz_accumulate(writer, now,
                  fz_percent(writer, 50) ? fz_combine(writer, now, "mul", value) : value);
    return;
  }
  if (kernel->is_busy) {
    fz_store_element(writer, now, stir(writer, value));
    if (fz_percent(writer, 70)) return;
  }
  for (unsigned uses = FZ_CHOOSE(writer, 1, 1, 1, 2); uses; uses--) {
    fz_operand term = kernel->subtracts ? fz_combine(writer, now, "sub", value) : value;
    unsigned steps = is_long ? FZ_CHOOSE(writer, 0, 1, 1, 1, 2, 3) : FZ_CHOOSE(writer, 0, 0, 0, 1);
    if (kernel->subtracts && fz_percent(writer, 60)) steps /= 2;
    for (; steps; steps--) term = fz_transform(writer, now, term);
    fz_consume(writer, now, term);
  }
  if (fz_percent(writer, is_long ? 3 : 12)) fz_observe_value(writer, value);
  if (writer->taste.exceptions && fz_percent(writer, is_long ? 10 : 40)) fz_may_throw(writer);
  if (writer->budget > 0) fz_statements(writer, 2);
}

static void write_iteration(fz_writer *writer, const fz_iteration *now, fz_variable is_alive) {
  const fz_kernel *kernel = now->kernel;
  bool has_event = kernel->event && !kernel->is_event_early;
  bool is_event_first = has_event && fz_percent(writer, 40);
  bool goes_on_without = fz_percent(writer, 40);
  fz_scope scope = fz_enter(writer);
  fz_label done = writer->on_continue = fz_new_label(writer);
  if (is_event_first) write_event(writer, now, is_alive);
  if (frees_record(kernel) && has_event)
    fz_continue_if(writer, fz_read(writer, is_alive), goes_on_without ? done : writer->on_break);
  if (fz_percent(writer, frees_record(kernel) && !has_event ? 85 : 8))
    fz_continue_if(writer, is_set(writer, now, FZ_WANTED), done);
  write_work(writer, now);
  if (has_event && !is_event_first) write_event(writer, now, is_alive);
  fz_leave(writer, scope);
  fz_fall_into(writer, done);
}

static void write_loop(fz_writer *writer, fz_iteration now, fz_variable counter,
                       fz_variable is_alive) {
  const fz_kernel *kernel = now.kernel;
  fz_operand zero = fz_number(kernel->index, 0), bound = kernel->scalars[FZ_BOUND];
  fz_operand first = kernel->is_downward ? bound : zero, end = kernel->is_downward ? zero : bound;
  const char *more = kernel->is_downward ? FZ_PICK(writer, "ne", "sgt")
                                         : FZ_PICK(writer, "ne", "ult", "ult", "slt");
  fz_label header = fz_new_label(writer), exit = writer->on_break = fz_new_label(writer);
  bool is_rotated = fz_percent(writer, kernel->is_filter ? 95 : 80);
  fz_write(writer, counter, first);
  if (is_rotated) fz_continue_if(writer, fz_compare(writer, more, first, end), exit);
  fz_fall_into(writer, header);
  fz_operand before = fz_read(writer, counter);
  if (!is_rotated) fz_continue_if(writer, fz_compare(writer, more, before, end), exit);
  now.counter = kernel->is_downward ? fz_let(writer, zero.type, "add nsw $t, -1", before) : before;
  write_iteration(writer, &now, is_alive);
  fz_operand after = now.counter;
  if (!kernel->is_downward)
    after =
        fz_let(writer, zero.type, "add $s $t, 1", FZ_PICK(writer, "", "nuw", "nuw nsw"), before);
  fz_write(writer, counter, after);
  if (is_rotated)
    fz_emit(writer, "br $t, $b, $b", fz_compare(writer, more, after, end), header, exit);
  else
    fz_emit(writer, "br $b", header);
  fz_start(writer, exit);
}

/* A filter keeps each row's sum, in the extreme or in memory. */
static void finish_row(fz_writer *writer, fz_iteration now) {
  fz_operand sum = fz_resize(writer, fz_read(writer, now.sum), writer->type, false);
  fz_operand all = fz_read(writer, now.extreme);
  fz_write(writer, now.extreme, fz_let(writer, all.type, "xor $t, $v", all, sum));
  now.counter = now.row;
  now.row = fz_number(now.row.type, 0);
  if (fz_percent(writer, 30)) fz_store_element(writer, &now, sum);
}

static void write_nest(fz_writer *writer, fz_iteration now, fz_variable counter,
                       fz_variable is_alive) {
  const fz_kernel *kernel = now.kernel;
  fz_operand first = fz_number(kernel->index, kernel->slides_down ? kernel->rows - 1 : 0);
  fz_variable row = fz_new_variable(writer, first, true);
  fz_label header = fz_new_label(writer), exit = fz_new_label(writer);
  fz_fall_into(writer, header);
  now.row = fz_read(writer, row);
  if (kernel->is_filter) fz_write(writer, now.sum, fz_number(kernel->sum, 0));
  write_loop(writer, now, counter, is_alive);
  if (kernel->is_filter) finish_row(writer, now);
  fz_operand next = fz_let(writer, row.type,
                           kernel->slides_down ? "add nsw $t, -1" : "add nuw nsw $t, 1", now.row);
  fz_write(writer, row, next);
  fz_operand more = kernel->slides_down
                        ? fz_compare(writer, "sgt", now.row, fz_number(row.type, 0))
                        : fz_compare(writer, "ult", next, fz_number(row.type, kernel->rows));
  fz_emit(writer, "br $t, $b, $b", more, header, exit);
  fz_start(writer, exit);
}

static void write_signature(fz_writer *writer, const fz_kernel *kernel) {
  fz_print(writer, &writer->module, "define $s $s $v(", FZ_PICK(writer, "internal", "", ""),
           kernel->has_sret ? "void" : "i64", kernel->name);
  for (fz_role role = 0; role < FZ_ROLES; role++) {
    const fz_sequence *sequence = &kernel->sequences[role];
    if (!sequence->is_used) continue;
    sr_text_add(&writer->module, "ptr noundef ");
    if (role == FZ_INPUT && kernel->has_sret) sr_text_add(&writer->module, "sret({i64, ptr}) ");
    if (sequence->has_record && fz_percent(writer, 60))
      fz_print(writer, &writer->module, "align 8 dereferenceable($d) ", (unsigned)FZ_RECORD_SIZE);
    bool is_shared = kernel->may_overlap && !sequence->has_record && role <= FZ_OUTPUT;
    if (!is_shared && fz_percent(writer, 50)) sr_text_add(&writer->module, "noalias ");
    fz_print(writer, &writer->module, "$v, $t, ", sequence->address, sequence->length);
  }
  const char *promise = FZ_PICK(writer, "noundef", "noundef", "");
  for (fz_scalar i = 0; i < FZ_SCALARS; i++)
    fz_print(writer, &writer->module, "$s$y $s $v", i ? ", " : "", kernel->scalars[i].type, promise,
             kernel->scalars[i]);
}

fz_kernel fz_write_kernel(fz_writer *writer, fz_family family) {
  fz_kernel kernel = choose_kernel(writer, family);
  fz_scope scope = fz_enter(writer);
  fz_begin_function(writer, family != FZ_VALUES && !kernel.has_sret && fz_percent(writer, 15));
  writer->result = 64;
  writer->loop_depth = 2; /* keeps the loops of other statements tiny */
  fz_keep(writer, kernel.scalars[FZ_FACTOR]);
  fz_iteration now = {.kernel = &kernel, .row = fz_number(kernel.index, 0)};
  fz_variable is_alive = fz_new_variable(writer, fz_number(1, 1), true);
  fz_variable counter = fz_new_variable(writer, now.row, true);
  now.extreme = fz_new_variable(writer, kernel.scalars[FZ_FACTOR], false);
  now.sum = fz_new_variable(writer, kernel.scalars[FZ_START], false);
  if (kernel.event) write_prelude(writer, &kernel, is_alive);
  fz_try_block block = fz_open_try(writer);
  (kernel.rows > 1 ? write_nest : write_loop)(writer, now, counter, is_alive);
  if (kernel.runs_twice) write_loop(writer, now, counter, is_alive);
  fz_close_try(writer, block);
  if (fz_percent(writer, 60)) fz_observe_value(writer, fz_read(writer, counter));
  fz_observe_value(writer, fz_read(writer, now.extreme));
  fz_operand sum = fz_resize(writer, fz_read(writer, now.sum), 64, false);
  if (kernel.has_sret) fz_observe_value(writer, sum);
  fz_emit(writer, kernel.has_sret ? "ret void" : "ret $t", sum);
  write_signature(writer, &kernel);
  fz_end_function(writer, fz_percent(writer, 90) ? "noinline" : "");
  fz_leave(writer, scope);
  return kernel;
}
