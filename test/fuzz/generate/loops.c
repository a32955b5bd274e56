/* Loops. Each shape ends on most inputs; a case that runs too long is thrown away. */
#include "generate/writer.h"

typedef struct {
  fz_label header, latch, exit;
  fz_scope scope;
  fz_label outer_break, outer_continue;
  unsigned companion_count;
  fz_variable companions[2]; /* counters that move with the loop's own */
} loop;

static loop open_loop(fz_writer *writer, fz_operand start) {
  loop self = {.outer_break = writer->on_break, .outer_continue = writer->on_continue};
  self.companion_count = fz_below(&writer->random, SR_COUNT(self.companions) + 1);
  for (unsigned i = 0; i < self.companion_count; i++) {
    fz_operand initial = start;
    if (fz_percent(writer, 50))
      initial = fz_percent(writer, 50) ? fz_number(writer->type, 0) : fz_pick(writer, writer->type);
    self.companions[i] = fz_new_variable(writer, initial, false);
  }
  self.header = fz_new_label(writer);
  self.latch = writer->on_continue = fz_new_label(writer);
  self.exit = writer->on_break = fz_new_label(writer);
  self.scope = fz_enter(writer);
  writer->loop_depth++;
  return self;
}

static void step_companions(fz_writer *writer, const loop *self) {
  for (unsigned i = 0; i < self->companion_count; i++) {
    fz_label done = fz_percent(writer, 35) ? fz_new_label(writer) : 0;
    if (done) fz_continue_if(writer, fz_condition(writer), done);
    fz_operand step = fz_number_in(writer, 1, fz_percent(writer, 70) ? 1 : 3);
    if (fz_percent(writer, 15)) step = fz_pick(writer, writer->type);
    fz_operand now = fz_read(writer, self->companions[i]);
    const char *op = FZ_PICK(writer, "add", "add", "add", "sub");
    fz_write(writer, self->companions[i], fz_binary(writer, op, now, step));
    if (done) fz_fall_into(writer, done);
  }
}

/* Ends in the latch, where only what was defined before the body is in scope. */
static void write_body(fz_writer *writer, const loop *self, fz_operand counter, fz_operand limit) {
  fz_scope scope = fz_enter(writer);
  fz_keep(writer, counter);
  if (fz_percent(writer, 45)) fz_edge_check(writer, counter, limit);
  if (self->companion_count && fz_percent(writer, 60)) {
    fz_operand companion = fz_read(writer, self->companions[0]);
    fz_edge_check(writer, companion, fz_percent(writer, 60) ? counter : limit);
  }
  fz_statements(writer, 2);
  step_companions(writer, self);
  fz_leave(writer, scope);
  fz_fall_into(writer, self->latch);
}

static void close_loop(fz_writer *writer, const loop *self) {
  fz_leave(writer, self->scope);
  writer->on_break = self->outer_break;
  writer->on_continue = self->outer_continue;
  writer->loop_depth--;
  fz_start(writer, self->exit);
  if (fz_percent(writer, 40)) fz_check_something(writer);
}

static void repeat(fz_writer *writer, const loop *self) {
  fz_emit(writer, "br $b", self->header);
  close_loop(writer, self);
}

typedef struct {
  fz_operand start, limit, step;
  bool downward;
  char predicate[4];     /* between the counter and the limit, while the loop runs */
  const char *extension; /* if not null, they are compared in 64 bits */
  fz_operand wide_limit;
} course;

static void choose_predicate(fz_writer *writer, course *way) {
  bool is_signed = writer->taste.is_signed == fz_percent(writer, 90);
  bool inclusive = fz_percent(writer, way->downward && !is_signed ? 0 : 20);
  const char order[] = {is_signed ? 's' : 'u', way->downward ? 'g' : 'l', inclusive ? 'e' : 't', 0};
  bool unit = way->step.kind == FZ_NUMBER && way->step.number == 1;
  memcpy(way->predicate, unit && fz_percent(writer, 35) ? "ne\0" : order, sizeof order);
}

static course choose_course(fz_writer *writer) {
  fz_operand low = fz_number(writer->type, fz_percent(writer, 15)), high = fz_pick_small(writer);
  course way = {.step = fz_number_in(writer, 1, fz_percent(writer, 70) ? 1 : 4)};
  if (fz_percent(writer, 7)) way.step = fz_binary(writer, "or", fz_pick_small(writer), way.step);
  switch (fz_below(&writer->random, 10)) {
  case 0: low = fz_pick_small(writer); break;
  case 1:
  case 2: /* anywhere in the type, its ends included */
    low = fz_pick_or_constant(writer, writer->type);
    high = fz_binary(writer, "add", low, high);
    break;
  case 3: high = fz_binary(writer, "sub", high, fz_binary(writer, "urem", high, way.step)); break;
  case 4: high = fz_percent(writer, 50) ? fz_number_in(writer, 2, 7) : high; break;
  default: break;
  }
  way.downward = fz_percent(writer, 25);
  way.start = way.downward ? high : low;
  way.limit = fz_keep(writer, way.downward ? low : high);
  choose_predicate(writer, &way);
  if (writer->type < 64 && fz_percent(writer, 12)) {
    way.extension = FZ_PICK(writer, "zext", "sext");
    way.wide_limit = fz_let(writer, 64, "$s $t to i64", FZ_PICK(writer, "zext", "sext"), way.limit);
  }
  return way;
}

static fz_operand goes_on(fz_writer *writer, const course *way, fz_operand counter) {
  if (!way->extension) return fz_compare(writer, way->predicate, counter, way->limit);
  fz_operand wide = fz_let(writer, 64, "$s $t to i64", way->extension, counter);
  return fz_compare(writer, way->predicate, wide, way->wide_limit);
}

static fz_operand advance(fz_writer *writer, const course *way, fz_variable counter) {
  fz_operand now = fz_read(writer, counter), step = way->step, next;
  const char *op = way->downward ? "sub" : "add";
  if (fz_percent(writer, 15))
    next = fz_check_pair(writer, fz_overflow_pair(writer, op, now, step));
  else if (way->downward && step.kind == FZ_NUMBER && fz_percent(writer, 60))
    next = fz_let(writer, now.type, "add $s $t, $v", FZ_PICK(writer, "", "nsw"), now,
                  fz_number(now.type, -step.number));
  else
    next = fz_let(writer, now.type, "$s $s $t, $v", op, FZ_PICK(writer, "", "", "nsw", "nuw"), now,
                  step);
  fz_write(writer, counter, next);
  return next;
}

/* An index that moves in step with the counter, so that a test before the loop can settle it. */
static fz_operand affine_index(fz_writer *writer, fz_operand counter, fz_operand invariant) {
  fz_operand index = counter;
  if (fz_percent(writer, 20))
    index = fz_binary(writer, "mul", index,
                      fz_percent(writer, 60) ? fz_number_in(writer, 2, 3) : invariant);
  if (fz_percent(writer, 50)) return index;
  fz_operand offset = fz_percent(writer, 50) ? fz_number_in(writer, -1, 2) : invariant;
  if (fz_percent(writer, 20))
    return fz_check_pair(writer, fz_overflow_pair(writer, "add", index, offset));
  return fz_percent(writer, 15) ? fz_binary(writer, "sub", offset, index)
                                : fz_binary(writer, "add", index, offset);
}

static void guardable_accesses(fz_writer *writer, const loop *self, fz_operand counter,
                               fz_operand invariant) {
  for (unsigned count = 1 + fz_percent(writer, 30); count; count--) {
    fz_scope scope = fz_enter(writer);
    fz_label skip = fz_percent(writer, 20) ? fz_new_label(writer) : 0;
    if (skip) fz_continue_if(writer, fz_condition(writer), skip);
    bool second = self->companion_count && fz_percent(writer, 20);
    fz_operand base = second ? fz_read(writer, self->companions[0]) : counter;
    fz_indexed_access(writer, affine_index(writer, base, invariant));
    if (skip) fz_fall_into(writer, skip);
    fz_leave(writer, scope);
  }
}

static void counted_loop(fz_writer *writer) {
  course way = choose_course(writer);
  fz_operand invariant = fz_pick(writer, writer->type);
  fz_variable counter = fz_new_variable(writer, way.start, true);
  loop self = open_loop(writer, way.start);
  bool rotated = fz_percent(writer, 55);
  if (rotated && fz_percent(writer, 85))
    fz_continue_if(writer, goes_on(writer, &way, way.start), self.exit);
  fz_fall_into(writer, self.header);
  fz_operand now = fz_read(writer, counter);
  if (!rotated) fz_continue_if(writer, goes_on(writer, &way, now), self.exit);
  if (fz_percent(writer, 55)) guardable_accesses(writer, &self, now, invariant);
  write_body(writer, &self, now, way.limit);
  fz_operand next = advance(writer, &way, counter);
  if (rotated) fz_continue_if(writer, goes_on(writer, &way, next), self.exit);
  repeat(writer, &self);
}

/* One or two vectors whose lengths are loaded again each time, in a loop or a nest. */
static void vector_loop(fz_writer *writer, const fz_vector *vectors, unsigned depth) {
  course way = choose_course(writer);
  fz_operand invariant = fz_pick_small(writer);
  fz_variable counter = fz_new_variable(writer, way.start, true);
  loop self = open_loop(writer, way.start);
  bool rotated = fz_percent(writer, 55);
  if (rotated) fz_continue_if(writer, goes_on(writer, &way, way.start), self.exit);
  fz_fall_into(writer, self.header);
  fz_operand now = fz_read(writer, counter);
  if (!rotated) fz_continue_if(writer, goes_on(writer, &way, now), self.exit);
  fz_scope scope = fz_enter(writer);
  for (unsigned count = fz_below(&writer->random, 3) + !depth; count; count--) {
    if (fz_percent(writer, 15))
      fz_continue_if(writer,
                     fz_compare(writer, "ne", fz_percent(writer, 50) ? now : invariant,
                                fz_percent(writer, 50) ? way.start : invariant),
                     self.latch);
    fz_vector_access(writer, vectors[fz_percent(writer, 40)],
                     fz_percent(writer, 60) ? now : affine_index(writer, now, invariant));
  }
  if (depth) vector_loop(writer, vectors, depth - 1);
  fz_leave(writer, scope);
  fz_fall_into(writer, self.latch);
  fz_operand next = advance(writer, &way, counter);
  if (rotated) fz_continue_if(writer, goes_on(writer, &way, next), self.exit);
  repeat(writer, &self);
}

static void loop_over_vectors(fz_writer *writer) {
  fz_vector vectors[2] = {fz_new_vector(writer)};
  vectors[1] = fz_new_vector(writer);
  vector_loop(writer, vectors, !writer->loop_depth && fz_percent(writer, 25));
}

/* The counter stays where it is in the last iteration, as in Rust's `..=`. */
static void inclusive_loop(fz_writer *writer) {
  fz_operand start = fz_number_in(writer, 0, 2), limit = fz_pick_small(writer);
  fz_operand invariant = fz_pick(writer, writer->type);
  fz_variable counter = fz_new_variable(writer, start, true);
  loop self = open_loop(writer, start);
  fz_fall_into(writer, self.header);
  fz_operand now = fz_read(writer, counter);
  fz_operand more = fz_order(writer, "lt", now, limit);
  fz_operand step = fz_let(writer, now.type, "select $t, $t, $t", more, fz_number(now.type, 1),
                           fz_number(now.type, 0));
  if (now.type > 1 && fz_percent(writer, 80))
    step = fz_let(writer, now.type, "zext $t to $y", more, now.type);
  fz_operand next = fz_binary(writer, "add", now, step);
  guardable_accesses(writer, &self, now, invariant);
  write_body(writer, &self, now, limit);
  fz_write(writer, counter, next);
  fz_continue_if(writer, fz_percent(writer, 85) ? more : fz_order(writer, "lt", next, limit),
                 self.exit);
  repeat(writer, &self);
}

/* Two blocks that jump to each other, and both are entered from outside. */
static void irreducible_loop(fz_writer *writer) {
  course way = choose_course(writer);
  fz_variable counter = fz_new_variable(writer, way.start, true);
  loop self = open_loop(writer, way.start);
  fz_label side = fz_new_label(writer);
  fz_emit(writer, "br $t, $b, $b", fz_condition(writer), self.header, side);
  fz_start(writer, self.header);
  fz_continue_if(writer, goes_on(writer, &way, fz_read(writer, counter)), self.exit);
  fz_statements(writer, 1);
  fz_leave(writer, self.scope);
  fz_fall_into(writer, side);
  write_body(writer, &self, fz_read(writer, counter), way.limit);
  advance(writer, &way, counter);
  repeat(writer, &self);
}

/* The step's overflow pair reaches its check through a phi. */
static void paired_loop(fz_writer *writer) {
  course way = choose_course(writer);
  const char *op = way.downward ? "sub" : "add";
  fz_operand cell = fz_name(writer, FZ_LOCAL, FZ_POINTER);
  fz_type type = writer->type;
  fz_print(writer, &writer->prologue, "$v = alloca {$y, i1}\n", cell, type);
  fz_emit(writer, "store {$y, i1} $v, $t", type, fz_overflow_pair(writer, op, way.start, way.step),
          cell);
  loop self = open_loop(writer, way.start);
  fz_continue_if(writer, goes_on(writer, &way, way.start), self.exit);
  fz_fall_into(writer, self.header);
  fz_operand now = fz_check_pair(writer, fz_let(writer, type, "load {$y, i1}, $t", type, cell));
  write_body(writer, &self, now, way.limit);
  fz_continue_if(writer, goes_on(writer, &way, now), self.exit);
  fz_emit(writer, "store {$y, i1} $v, $t", type, fz_overflow_pair(writer, op, now, way.step), cell);
  repeat(writer, &self);
}

static fz_operand midpoint(fz_writer *writer, fz_operand low, fz_operand high) {
  bool by_sum = fz_percent(writer, 40), by_shift = fz_percent(writer, 60);
  fz_operand whole = fz_binary(writer, by_sum ? "add" : "sub", high, low);
  const char *op = by_shift ? FZ_PICK(writer, "lshr", "ashr") : FZ_PICK(writer, "udiv", "sdiv");
  fz_operand half = fz_let(writer, low.type, "$s $t, $d", op, whole, by_shift ? 1U : 2U);
  return by_sum ? half : fz_binary(writer, "add", low, half);
}

/* Two ends that close in on each other: by halves, as a binary search does, or by ones. */
static void converging_loop(fz_writer *writer) {
  fz_operand one = fz_number(writer->type, 1), size = fz_pick_small(writer);
  fz_variable low = fz_new_variable(writer, fz_number(writer->type, 0), true);
  fz_variable high = fz_new_variable(writer, size, true);
  loop self = open_loop(writer, size);
  fz_fall_into(writer, self.header);
  fz_operand from = fz_read(writer, low), to = fz_read(writer, high);
  bool halves = fz_percent(writer, 60), closed = writer->taste.is_signed && fz_percent(writer, 40);
  fz_continue_if(writer, fz_order(writer, closed ? "le" : "lt", from, to), self.exit);
  fz_operand middle = halves ? midpoint(writer, from, to) : from;
  write_body(writer, &self, middle, fz_percent(writer, 60) ? size : to);
  fz_label lower = fz_new_label(writer);
  fz_continue_if(writer, fz_condition(writer), lower);
  fz_write(writer, low, fz_binary(writer, "add", middle, one));
  fz_emit(writer, "br $b", halves || fz_percent(writer, 50) ? self.header : lower);
  fz_start(writer, lower);
  fz_operand top = halves ? middle : to;
  fz_write(writer, high, halves && !closed ? top : fz_binary(writer, "sub", top, one));
  repeat(writer, &self);
}

static void geometric_loop(fz_writer *writer) {
  fz_operand size = fz_pick_small(writer), one = fz_number(writer->type, 1);
  bool grows = fz_percent(writer, 50), by_shift = fz_percent(writer, 50);
  fz_variable counter = fz_new_variable(writer, grows ? one : size, true);
  loop self = open_loop(writer, size);
  fz_fall_into(writer, self.header);
  fz_operand now = fz_read(writer, counter);
  fz_continue_if(writer, fz_order(writer, "lt", grows ? now : one, grows ? size : now), self.exit);
  write_body(writer, &self, now, size);
  const char ops[2][2][5] = {{"udiv", "lshr"}, {"mul", "shl"}};
  fz_operand by = by_shift ? one : fz_number_in(writer, 2, 3);
  fz_write(writer, counter, fz_let(writer, now.type, "$s $t, $v", ops[grows][by_shift], now, by));
  repeat(writer, &self);
}

static course up_to(fz_writer *writer, fz_operand limit) {
  course way = {
      .start = fz_number(limit.type, 0), .limit = limit, .step = fz_number(limit.type, 1)};
  choose_predicate(writer, &way);
  return way;
}

/* `row * columns + column`, over a rectangle or a triangle. */
static void grid_loop(fz_writer *writer) {
  fz_operand rows = fz_pick_small(writer);
  writer->loop_depth++; /* keeps the second extent tiny */
  fz_operand columns = fz_pick_small(writer);
  writer->loop_depth--;
  fz_operand area = fz_percent(writer, 40)
                        ? fz_check_pair(writer, fz_overflow_pair(writer, "mul", rows, columns))
                        : fz_binary(writer, "mul", rows, columns);
  course down = up_to(writer, rows);
  fz_variable row = fz_new_variable(writer, down.start, true);
  loop outer = open_loop(writer, down.start);
  fz_fall_into(writer, outer.header);
  fz_operand y = fz_read(writer, row);
  fz_continue_if(writer, goes_on(writer, &down, y), outer.exit);
  course across = up_to(writer, fz_percent(writer, 15) ? y : columns);
  fz_variable column = fz_new_variable(writer, across.start, true);
  loop inner = open_loop(writer, across.start);
  fz_fall_into(writer, inner.header);
  fz_operand x = fz_read(writer, column);
  fz_continue_if(writer, goes_on(writer, &across, x), inner.exit);
  fz_operand index = fz_binary(writer, "add", fz_binary(writer, "mul", y, columns), x);
  if (fz_percent(writer, 50)) fz_indexed_access(writer, index);
  write_body(writer, &inner, index, area);
  advance(writer, &across, column);
  repeat(writer, &inner);
  fz_fall_into(writer, outer.latch);
  advance(writer, &down, row);
  repeat(writer, &outer);
}

static fz_operand elements_between(fz_writer *writer, fz_array array, fz_operand to) {
  fz_operand first = fz_let(writer, 64, "ptrtoint $t to i64", array.base);
  fz_operand bytes =
      fz_let(writer, 64, "sub $t, $v", fz_let(writer, 64, "ptrtoint $t to i64", to), first);
  unsigned size = array.element / 8;
  fz_operand count = fz_percent(writer, 50)
                         ? fz_let(writer, 64, "sdiv exact $t, $d", bytes, size)
                         : fz_let(writer, 64, "ashr exact $t, $d", bytes, sr_bit_length(size) - 1);
  return fz_convert(writer, count, writer->type);
}

/* Addresses differ from run to run, so only pointers into one array are compared. */
static void pointer_loop(fz_writer *writer) {
  if (!writer->arrays.count) fz_declare_local_array(writer);
  fz_array array = FZ_ANY(writer, writer->arrays);
  fz_operand size = fz_pick_small(writer), end = fz_element(writer, array, size);
  bool downward = fz_percent(writer, 25);
  fz_variable cursor = fz_new_variable(writer, downward ? end : array.base, true);
  loop self = open_loop(writer, size);
  fz_fall_into(writer, self.header);
  fz_operand now = fz_read(writer, cursor);
  const char *predicate = FZ_PICK(writer, "ne", downward ? "ugt" : "ult");
  fz_continue_if(writer,
                 fz_let(writer, 1, "icmp $s $t, $v", predicate, now, downward ? array.base : end),
                 self.exit);
  int step = *predicate == 'u' && fz_percent(writer, 25) ? 2 : 1;
  const char *flags = FZ_PICK(writer, "", "inbounds", downward ? "nusw" : "inbounds nuw");
  fz_operand next = fz_let(writer, FZ_POINTER, "getelementptr $s $y, $t, $t", flags, array.element,
                           now, fz_number(64, downward ? -step : step));
  fz_operand subject = fz_percent(writer, 60) ? now : next;
  if (fz_percent(writer, 75))
    fz_edge_check(writer, subject, fz_percent(writer, 70) ? end : array.base);
  if (fz_percent(writer, 50)) size = elements_between(writer, array, end);
  write_body(writer, &self, elements_between(writer, array, subject), size);
  fz_write(writer, cursor, next);
  repeat(writer, &self);
}

void fz_loop(fz_writer *writer) {
  switch (fz_below(&writer->random, 22)) {
  case 0:
  case 1: irreducible_loop(writer); break;
  case 2: paired_loop(writer); break;
  case 3:
  case 4: converging_loop(writer); break;
  case 5: geometric_loop(writer); break;
  case 6: pointer_loop(writer); break;
  case 7: (writer->loop_depth ? counted_loop : grid_loop)(writer); break;
  case 8: inclusive_loop(writer); break;
  case 9:
  case 10:
  case 11: (fz_can_have_vectors(writer) ? loop_over_vectors : counted_loop)(writer); break;
  default: counted_loop(writer);
  }
}
