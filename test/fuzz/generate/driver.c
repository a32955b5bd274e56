/* The entry function of a kernel: it makes the inputs from its key. All its numbers have 64 bits.
 */
#include "generate/kernel.h"

#include "run/buffers.h"

typedef enum { SHORT_LENGTH, OUTLIER, EVENT } hazard;

enum { MAX_SHIFT = 20 }; /* in elements, between overlapping arrays */

typedef struct {
  fz_writer *writer;
  const fz_kernel *kernel;
  fz_operand key, position, focus, trips;
  fz_operand spots[EVENT + 1]; /* by hazard: its iteration, or one past the loop's end */
  fz_operand usual, outlier;   /* the input's elements */
  fz_operand scalars[FZ_SCALARS], data[FZ_ROLES], lengths[FZ_ROLES];
} driver;

static fz_operand number(int64_t value) { return fz_number(64, value); }

static fz_operand apply(driver *self, const char *op, fz_operand a, fz_operand b) {
  return fz_let(self->writer, a.type, "$s $t, $v", op, a, b);
}

static fz_operand holds(driver *self, const char *predicate, fz_operand a, fz_operand b) {
  return fz_let(self->writer, 1, "icmp $s $t, $v", predicate, a, b);
}

static fz_operand either(driver *self, fz_operand condition, fz_operand a, fz_operand b) {
  return fz_let(self->writer, a.type, "select $t, $t, $t", condition, a, b);
}

static fz_operand greater(driver *self, fz_operand a, fz_operand b) {
  return either(self, holds(self, "ugt", a, b), a, b);
}

static fz_operand ask(driver *self, const char *function, unsigned limit) {
  return fz_let(self->writer, 64, "call i64 @$s($t, i64 $d, i64 $d)", function, self->key,
                fz_below(&self->writer->random, 1U << 30), limit);
}

static fz_operand draw(driver *self, unsigned bound) { return ask(self, "draw", bound); }
static fz_operand near_power(driver *self, fz_type bits) { return ask(self, "near_power", bits); }

/* `rare` on one input in `odds`. */
static fz_operand sometimes(driver *self, unsigned odds, fz_operand rare, fz_operand usual) {
  return either(self, holds(self, "eq", draw(self, odds), number(0)), rare, usual);
}

static fz_operand just_above(driver *self, fz_operand value, unsigned choices) {
  return apply(self, "add", value, draw(self, choices));
}

/* How many more places a hazard has than the inner loop has trips. */
static unsigned slide_of(const fz_kernel *kernel) {
  return kernel->is_filter ? kernel->rows - 1 : 0;
}

/* The key counts through the positions, and then on to the next hazard. */
static void place_hazards(driver *self) {
  const fz_kernel *kernel = self->kernel;
  fz_operand positions = number(kernel->trips + slide_of(kernel) + 1), most = number(kernel->trips);
  hazard order[3] = {SHORT_LENGTH, kernel->searches ? OUTLIER : SHORT_LENGTH, OUTLIER};
  if (kernel->family == FZ_EVENTS) order[1] = order[2] = EVENT;
  if (kernel->family == FZ_VALUES) order[0] = order[1] = OUTLIER;
  fz_operand round = apply(self, "urem", apply(self, "udiv", self->key, positions), number(3));
  self->focus = number(order[2]);
  for (int i = 0; i < 2; i++)
    self->focus = either(self, holds(self, "eq", round, number(i)), number(order[i]), self->focus);
  self->position = apply(self, "urem", self->key, positions);
  self->trips = sometimes(self, 6, draw(self, kernel->trips + 1), most);
  for (hazard kind = SHORT_LENGTH; kind <= EVENT; kind++) {
    fz_operand never =
        just_above(self, apply(self, "add", self->trips, number(slide_of(kernel))), 2);
    fz_operand by_chance = sometimes(self, 6, draw(self, kernel->trips + 1), never);
    self->spots[kind] =
        either(self, holds(self, "eq", self->focus, number(kind)), self->position, by_chance);
  }
}

static fz_operand index_in(driver *self, const fz_sequence *sequence, fz_operand iteration) {
  return apply(self, "add", apply(self, "mul", iteration, number(sequence->stride)),
               number(sequence->offset));
}

static fz_operand element_of(driver *self, fz_role role, fz_operand data, fz_operand index) {
  return fz_let(self->writer, FZ_POINTER, "getelementptr $y, $t, $t",
                self->kernel->sequences[role].element, data, index);
}

static fz_operand acquire(driver *self, fz_role role, fz_operand count, fz_operand least,
                          fz_operand spread) {
  fz_placement edge =
      (self->kernel->is_filter ? self->kernel->slides_down : self->kernel->is_downward)
          ? FZ_AT_START
          : FZ_AT_END;
  fz_operand placement = sometimes(self, 3, draw(self, FZ_RECORD), number(edge));
  return fz_let(self->writer, FZ_POINTER, "call ptr @acquire($t, i64 $d, $t, $t, $t)", count,
                self->kernel->sequences[role].element / 8, placement, least, spread);
}

static void plant(driver *self, fz_role role, fz_operand size, fz_operand index, fz_operand value) {
  fz_writer *writer = self->writer;
  fz_label done = fz_new_label(writer);
  fz_continue_if(writer, holds(self, "ult", index, size), done);
  value = fz_resize(writer, value, self->kernel->sequences[role].element, false);
  fz_emit(writer, "store $t, $t", value, element_of(self, role, self->data[role], index));
  fz_fall_into(writer, done);
}

/* Small numbers, or all of one magnitude, so that they sit on one side of any bound. */
static fz_operand choose_usual(driver *self, fz_role role) {
  const fz_kernel *kernel = self->kernel;
  bool is_index = kernel->sequences[FZ_TABLE].is_used;
  fz_operand small = draw(self, 3);
  if (self->writer->taste.is_signed && !is_index) small = sometimes(self, 2, number(-4), small);
  if (kernel->subtracts && role == FZ_INPUT) small = just_above(self, number(7), 8);
  unsigned odds = kernel->family == FZ_VALUES && !is_index ? 2 + (role != FZ_INPUT) : 10;
  return sometimes(self, odds, near_power(self, kernel->sequences[role].element), small);
}

static fz_operand choose_length(driver *self, fz_role role, fz_operand needed) {
  const fz_kernel *kernel = self->kernel;
  const fz_sequence *sequence = &kernel->sequences[role];
  if (!sequence->is_checked) return needed;
  fz_operand length = index_in(self, sequence, self->spots[SHORT_LENGTH]);
  if (kernel->rows > 1) length = sometimes(self, 3, length, just_above(self, length, kernel->rows));
  if (kernel->is_downward) length = sometimes(self, 4, length, needed);
  if (role != FZ_INPUT) return sometimes(self, 3, length, needed);
  if (!kernel->event) return sometimes(self, 8, needed, length);
  /* It would not last long without the event. */
  fz_operand tight = just_above(self, index_in(self, sequence, self->spots[EVENT]), 3);
  return sometimes(self, 4, tight, length);
}

/* How many elements exist. Often that is no more than the loop reads before it stops. */
static fz_operand choose_size(driver *self, fz_role role, fz_operand needed) {
  const fz_kernel *kernel = self->kernel;
  const fz_sequence *sequence = &kernel->sequences[role];
  fz_operand size = self->lengths[role];
  if (role == FZ_INPUT && kernel->event && kernel->event != FZ_REGROW)
    size = greater(self, size, self->scalars[FZ_NEW_LENGTH]);
  if (sequence->is_checked) {
    fz_operand roomy = greater(self, size, needed);
    return self->writer->taste.style == FZ_RECOVER ? sometimes(self, 8, size, roomy)
                                                   : sometimes(self, 4, roomy, size);
  }
  if (kernel->is_downward || kernel->slides_down) return size;
  hazard stop = kernel->family == FZ_VALUES ? OUTLIER : SHORT_LENGTH;
  fz_operand reach = apply(self, "add", index_in(self, sequence, self->spots[stop]), number(1));
  return sometimes(self, 6, reach, size);
}

/* The input lies in a larger buffer, and the output may lie there too, before or behind it. */
static fz_operand acquire_overlapping(driver *self, fz_operand size, fz_operand spread) {
  fz_operand shift = sometimes(self, 3, draw(self, MAX_SHIFT), draw(self, 3));
  fz_operand whole = acquire(self, FZ_INPUT, apply(self, "add", size, shift), self->usual, spread);
  fz_operand shifted = element_of(self, FZ_INPUT, whole, shift);
  fz_operand is_ahead = holds(self, "ne", draw(self, 3), number(0));
  self->data[FZ_OUTPUT] = either(self, is_ahead, shifted, whole);
  return either(self, is_ahead, whole, shifted);
}

static void make_stream(driver *self, fz_role role) {
  const fz_kernel *kernel = self->kernel;
  const fz_sequence *sequence = &kernel->sequences[role];
  fz_operand needed =
      index_in(self, sequence, apply(self, "add", self->trips, number(slide_of(kernel))));
  if (role == FZ_INPUT && !kernel->is_filter)
    needed = apply(self, "add", needed, number(kernel->rows - 1));
  self->lengths[role] = choose_length(self, role, needed);
  fz_operand size = choose_size(self, role, needed);
  fz_operand spread = sometimes(self, 2, number(0), draw(self, 8));
  bool overlaps = kernel->may_overlap && kernel->sequences[FZ_OUTPUT].is_used;
  if (role == FZ_INPUT) {
    self->data[role] = overlaps ? acquire_overlapping(self, size, spread)
                                : acquire(self, role, size, self->usual, spread);
  } else {
    fz_operand own = acquire(self, role, size, choose_usual(self, role), spread);
    self->data[role] =
        role == FZ_OUTPUT && overlaps ? sometimes(self, 2, self->data[role], own) : own;
  }
  if (role == FZ_OUTPUT) return;
  fz_operand index = index_in(self, sequence, self->spots[OUTLIER]);
  if (role == FZ_INPUT)
    plant(self, role, size, index, self->outlier);
  else
    plant(self, role, sometimes(self, 2, size, number(0)), index,
          near_power(self, sequence->element));
}

static void make_table(driver *self) {
  fz_operand length = self->lengths[FZ_TABLE];
  fz_operand size = self->writer->taste.style == FZ_RECOVER ? just_above(self, length, 4) : length;
  self->data[FZ_TABLE] = acquire(self, FZ_TABLE, size, choose_usual(self, FZ_TABLE), number(7));
}

/* Nothing is wanted of a record that is gone before the loop. */
static void make_wanted(driver *self) {
  fz_operand all = draw(self, 2), some = apply(self, "xor", all, number(1));
  if (self->kernel->is_event_early) {
    fz_operand is_gone = holds(self, "eq", self->scalars[FZ_WHEN], number(0));
    all = either(self, is_gone, number(0), all);
    some = either(self, is_gone, number(0), some);
  }
  self->data[FZ_WANTED] = acquire(self, FZ_WANTED, self->trips, all, some);
}

static void make_marks(driver *self) {
  fz_operand spread = sometimes(self, 6, number(1), number(0));
  self->data[FZ_MARKS] = acquire(self, FZ_MARKS, self->trips, number(0), spread);
  plant(self, FZ_MARKS, self->trips, self->spots[EVENT], number(1));
}

/* Zero, anything, or so near the limit that usual elements cross it at the outlier's position. */
static fz_operand choose_start(driver *self) {
  fz_type type = self->kernel->sum;
  fz_operand limit = number(self->writer->taste.is_signed ? INT64_MAX >> (64 - type) : -1);
  fz_operand gained = apply(self, "mul", self->usual, self->spots[OUTLIER]);
  fz_operand tight = apply(self, "sub", limit, just_above(self, gained, 2));
  fz_operand near_limit = apply(self, "add", limit, near_power(self, type));
  fz_operand large = sometimes(self, 2, near_limit, near_power(self, type));
  return sometimes(self, 3, sometimes(self, 2, tight, large), number(0));
}

static void choose_scalars(driver *self) {
  const fz_kernel *kernel = self->kernel;
  const fz_sequence *input = &kernel->sequences[FZ_INPUT];
  fz_operand *scalars = self->scalars, when = self->spots[EVENT];
  scalars[FZ_BOUND] = self->trips;
  if (kernel->searches && input->is_checked && !kernel->is_downward && !kernel->event)
    scalars[FZ_BOUND] = sometimes(self, 3, near_power(self, kernel->index - 1), self->trips);
  fz_operand is_late = holds(self, "ult", self->spots[SHORT_LENGTH], self->trips);
  scalars[FZ_LAG] =
      either(self, is_late, apply(self, "sub", self->trips, self->spots[SHORT_LENGTH]), number(0));
  scalars[FZ_WHEN] = kernel->is_event_early ? draw(self, 3) : when;
  fz_operand close = just_above(self, index_in(self, input, when), 4);
  fz_operand ample = just_above(self, index_in(self, input, self->trips), kernel->rows + 1);
  scalars[FZ_NEW_LENGTH] =
      sometimes(self, 3, ample, sometimes(self, 3, draw(self, kernel->trips + 1), close));
  fz_operand found = fz_resize(self->writer, self->outlier, input->element, false);
  found = fz_resize(self->writer, found, 64, self->writer->taste.is_signed);
  scalars[FZ_SENTINEL] = sometimes(self, 4, number(99), found);
  fz_operand factor = near_power(self, self->writer->type);
  scalars[FZ_FACTOR] = sometimes(self, 3, factor, draw(self, 5));
  scalars[FZ_START] = choose_start(self);
}

static void choose_elements(driver *self) {
  const fz_kernel *kernel = self->kernel;
  self->usual = choose_usual(self, FZ_INPUT);
  self->outlier = near_power(self, kernel->sequences[FZ_INPUT].element);
  if (kernel->is_filter) {
    uint64_t most = UINT64_MAX >> (64 - kernel->sequences[FZ_INPUT].element);
    most >>= self->writer->taste.is_signed;
    self->outlier = sometimes(self, 2, number((int64_t)most), self->outlier);
  }
  if (!kernel->sequences[FZ_TABLE].is_used) return;
  fz_operand last = just_above(self, number(7), 60);
  self->lengths[FZ_TABLE] = apply(self, "add", last, number(1));
  self->outlier = sometimes(self, 2, just_above(self, last, 3), self->outlier);
}

static fz_operand make_record(driver *self, fz_role role) {
  fz_writer *writer = self->writer;
  fz_operand record =
      fz_let(writer, FZ_POINTER, "call ptr @acquire(i64 $d, i64 1, i64 $d, i64 0, i64 0)",
             (unsigned)FZ_RECORD_SIZE, (unsigned)FZ_RECORD);
  fz_emit(writer, "store $t, $t", self->lengths[role], record);
  fz_emit(writer, "store $t, $t", self->data[role], fz_record_data(writer, record));
  return record;
}

static void call_kernel(driver *self) {
  fz_writer *writer = self->writer;
  const fz_kernel *kernel = self->kernel;
  sr_text arguments = {.arena = writer->arena};
  for (fz_role role = 0; role < FZ_ROLES; role++) {
    const fz_sequence *sequence = &kernel->sequences[role];
    if (!sequence->is_used) continue;
    fz_operand address = sequence->has_record ? make_record(self, role) : self->data[role];
    fz_operand length = role < FZ_WANTED ? self->lengths[role] : self->trips;
    fz_print(writer, &arguments, "ptr $s $v, $t, ",
             role == FZ_INPUT && kernel->has_sret ? "sret({i64, ptr})" : "", address,
             fz_resize(writer, length, kernel->index, false));
  }
  for (fz_scalar i = 0; i < FZ_SCALARS; i++)
    fz_print(writer, &arguments, i ? ", $t" : "$t",
             fz_resize(writer, self->scalars[i], kernel->scalars[i].type, false));
  const char *list = sr_text_string(&arguments);
  if (kernel->has_sret)
    fz_emit(writer, "call void $v($s)\nret i64 0", kernel->name, list);
  else
    fz_emit(writer, "ret $t", fz_let(writer, 64, "call i64 $v($s)", kernel->name, list));
}

void fz_write_driver(fz_writer *writer, const fz_kernel *kernel) {
  /* Enough keys for three rounds of a short loop, and for one of a long loop. */
  unsigned rounds = kernel->family != FZ_VALUES || kernel->trips < 64 ? 3 : 1;
  if (kernel->is_filter) rounds = 2;
  fz_type key_bits = sr_bit_length(rounds * (kernel->trips + slide_of(kernel) + 1) - 1);
  fz_operand key = fz_name(writer, FZ_LOCAL, key_bits);
  fz_begin_function(writer, 0);
  driver self = {.writer = writer, .kernel = kernel, .key = fz_resize(writer, key, 64, false)};
  place_hazards(&self);
  choose_elements(&self);
  choose_scalars(&self);
  for (fz_role role = FZ_INPUT; role <= FZ_OUTPUT; role++)
    if (kernel->sequences[role].is_used) make_stream(&self, role);
  if (kernel->sequences[FZ_TABLE].is_used) make_table(&self);
  if (kernel->sequences[FZ_WANTED].is_used) make_wanted(&self);
  if (kernel->sequences[FZ_MARKS].is_used) make_marks(&self);
  call_kernel(&self);
  fz_begin_entry(writer, 64);
  fz_print(writer, &writer->module, "($y noundef $v", key.type, key);
  /* What the pipelines make of a driver tells nothing, and costs more than the kernel does. */
  fz_end_function(writer, fz_percent(writer, 85) ? "noinline optnone" : "");
}
