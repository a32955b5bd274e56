/* Whole cases: an entry function with few inputs, its helpers and its globals. */
#include "generate/kernel.h"
#include "run/world.h"

static const char externals[] =
    "declare i64 @observe(i64 noundef) memory(inaccessiblemem: readwrite)\n"
    "declare void @scribble(ptr noundef)\n"
    "declare void @call_back(ptr noundef, i64 noundef)\n"
    "declare void @put(ptr noundef, i64 noundef)\n"
    "declare void @in_thread(ptr noundef, i64 noundef)\n"
    "declare void @share(ptr noundef, i64 noundef, i64 noundef)\n"
    "declare i64 @wait_loudly()\n"
    "declare i64 @wait_quietly() memory(inaccessiblemem: readwrite)\n"
    "declare ptr @acquire(i64, i64, i64, i64, i64)\n"
    "declare void @release(ptr noundef)\n"
    "declare i64 @draw(i64, i64, i64) memory(none) nounwind willreturn\n"
    "declare i64 @near_power(i64, i64, i64) memory(none) nounwind willreturn\n"
    "declare ptr @memchr(ptr, i32, i64)\n"
    "declare ptr @memrchr(ptr, i32, i64)\n"
    "declare i64 @strnlen(ptr, i64)\n"
    "declare void @explicit_bzero(ptr, i64 noundef)\n"
    "declare void @__explicit_bzero_chk(ptr, i64 noundef, i64 noundef)\n"
    "declare void @may_throw(i64 noundef) memory(inaccessiblemem: readwrite)\n"
    "declare i32 @__gcc_personality_v0(...)\n"
    "declare void @report(i32 noundef, i64 noundef)\n"
    "declare void @__ubsan_handle_out_of_bounds(i32 noundef, i64 noundef) cold\n"
    "declare void @panic(i32 noundef, i64 noundef) cold noreturn\n"
    "declare void @fail(i32 noundef, i64 noundef) cold noreturn\n"
    "declare i1 @probe(i32, i1, ...)\n";

static const char shared_failures[] = "trap:\n"
                                      "call void @fail(i32 0, i64 0)\n"
                                      "unreachable\n"
                                      "shared:\n"
                                      "%check = load i32, ptr %which\n"
                                      "%told = load i64, ptr %what\n"
                                      "call void @fail(i32 %check, i64 %told)\n"
                                      "unreachable\n";

static fz_taste choose_taste(fz_random *random) {
  static const unsigned flags[] = {0, 10, 25, 25, 60};
  static const fz_check_style styles[] = {FZ_OWN_BLOCK,   FZ_OWN_BLOCK, FZ_SHARED_TRAP,
                                          FZ_SHARED_PHIS, FZ_RECOVER,   FZ_TRAPS};
  fz_taste taste;
  taste.flags = FZ_ONE_OF(random, flags);
  taste.oddities = fz_chance(random, 12) ? 10 : 0;
  taste.style = FZ_ONE_OF(random, styles);
  taste.is_signed = fz_chance(random, 45);
  taste.floats = fz_chance(random, 10);
  taste.memory = fz_chance(random, 30);
  taste.recursion = fz_chance(random, 35);
  taste.exceptions = fz_chance(random, 14);
  if (taste.exceptions && fz_chance(random, 70)) taste.style = FZ_PANICS;
  /* An exception must not leave a thread. */
  taste.threads = taste.memory && !taste.exceptions && fz_chance(random, 25);
  return taste;
}

void fz_begin_function(fz_writer *writer, int budget) {
  writer->prologue = (sr_text){.arena = writer->arena};
  writer->body = (sr_text){.arena = writer->arena};
  writer->budget = budget;
  writer->result = writer->type;
}

void fz_begin_entry(fz_writer *writer, fz_type result) {
  fz_print(writer, &writer->module, "define $y @" FZ_CASE_PREFIX, result);
  sr_text_add_int(&writer->module, writer->seed);
}

void fz_end_function(fz_writer *writer, const char *attributes) {
  fz_print(writer, &writer->module, ") $s $s {\n%which = alloca i32\n%what = alloca i64\n$s$s$s}\n",
           attributes, writer->taste.exceptions ? "personality ptr @__gcc_personality_v0" : "",
           sr_text_string(&writer->prologue), sr_text_string(&writer->body), shared_failures);
}

static fz_operand add_parameter(fz_writer *writer, const char *separator, fz_type type,
                                unsigned noundef_percent) {
  fz_operand parameter = fz_name(writer, FZ_LOCAL, type);
  fz_print(writer, &writer->module, "$s$y $s", separator, type,
           fz_percent(writer, noundef_percent) ? "noundef " : "");
  if (type > 2 && type < FZ_FLOAT && fz_percent(writer, writer->taste.flags / 3)) {
    fz_operand low = fz_number(type, fz_between(&writer->random, -1, 1));
    fz_print(writer, &writer->module, "range($t, $v) ", low,
             fz_number(type, fz_between(&writer->random, 3, type == 3 ? 6 : 14)));
  }
  fz_print(writer, &writer->module, "$v", parameter);
  return parameter;
}

static void finish_function(fz_writer *writer, const char *attributes) {
  while (writer->budget > 0) fz_statements(writer, 4);
  if (fz_percent(writer, 50)) fz_check_something(writer);
  fz_return(writer);
  fz_end_function(writer, attributes);
}

static void write_helper(fz_writer *writer, fz_helper helper) {
  fz_scope scope = fz_enter(writer);
  fz_begin_function(writer, fz_between(&writer->random, 1, 3));
  fz_print(writer, &writer->module, "define $s $y $v(",
           fz_percent(writer, 85) ? "internal" : FZ_PICK(writer, "dso_local", "linkonce_odr"),
           writer->type, helper.name);
  writer->descent = fz_keep(writer, add_parameter(writer, "", writer->type, 50));
  fz_operand second = fz_keep(writer, add_parameter(writer, ", ", writer->type, 50));
  if (helper.takes_array) fz_adopt_pointer(writer, add_parameter(writer, ", ", FZ_POINTER, 50));
  if (fz_percent(writer, 60)) fz_edge_check(writer, writer->descent, second);
  finish_function(writer, fz_percent(writer, 70) ? "noinline" : "");
  fz_leave(writer, scope);
}

/* Without recursion, a helper may call only those before it. */
static void write_helpers(fz_writer *writer, unsigned count) {
  for (unsigned i = 0; i < count; i++) {
    fz_helper helper = {fz_name(writer, FZ_GLOBAL, FZ_POINTER), false};
    helper.takes_array = writer->taste.memory && fz_percent(writer, 50);
    SR_PUSH(writer->arena, writer->helpers, helper);
  }
  writer->recursive = writer->taste.recursion;
  for (unsigned i = 0; i < count; i++) {
    writer->helpers.count = writer->recursive ? count : i;
    write_helper(writer, writer->helpers.at[i]);
  }
  writer->helpers.count = count;
  writer->recursive = false;
}

/* Widens an input. Some land next to the ends of the type, or spread across all of it. */
static void widen_input(fz_writer *writer, fz_operand input) {
  fz_type type = writer->type;
  input.small = input.type <= 4 && input.type < type;
  if (input.type >= type) {
    fz_keep(writer, fz_convert(writer, input, type));
    return;
  }
  unsigned kind = fz_below(&writer->random, 14);
  fz_operand value = fz_let(writer, type, "$s $t to $y", kind < 5 ? "sext" : "zext", input, type);
  value.small = input.small && kind >= 5;
  if (kind < 2)
    value = fz_let(writer, type, "add $t, $v", value, fz_number(type, INT64_MAX >> (64 - type)));
  if (kind == 5) {
    fz_operand high = fz_let(writer, type, "shl $t, $d", value, type - input.type);
    value = fz_let(writer, type, "$s $t, $v", FZ_PICK(writer, "or", "sub"), high, value);
  }
  fz_keep(writer, value);
}

static void write_entry(fz_writer *writer) {
  static const fz_type shapes[][3] = {{4, 4},    {4, 4}, {4, 3}, {3, 3, 2}, {3, 3, 2},
                                      {3, 3, 3}, {5, 3}, {6, 2}, {8, 1}};
  static const fz_type shapes_with_heap[][3] = {{4, 3}, {3, 3}, {3, 2, 2}};
  bool has_heap = writer->taste.memory && fz_percent(writer, 55);
  const fz_type *shape =
      has_heap ? FZ_ONE_OF(&writer->random, shapes_with_heap) : FZ_ONE_OF(&writer->random, shapes);
  fz_begin_function(writer, fz_between(&writer->random, 3, writer->helpers.count ? 4 : 7));
  fz_begin_entry(writer, writer->type);
  for (unsigned i = 0; i < 3 && shape[i]; i++)
    widen_input(writer,
                add_parameter(writer, i ? ", " : "(", shape[i], writer->taste.oddities ? 25 : 70));
  for (unsigned i = 0; i < 2 && has_heap; i++)
    fz_adopt_pointer(writer, add_parameter(writer, ", ", FZ_POINTER, 70));
  finish_function(writer, "");
}

static void write_general_case(fz_writer *writer) {
  static const fz_type types[] = {4, 4, 5, 8, 8, 8, 8, 16, 32, 32, 32, 64, 64, 64, 64};
  writer->type = FZ_ONE_OF(&writer->random, types);
  if (writer->taste.memory) fz_declare_globals(writer);
  if (writer->taste.threads) fz_write_keeper(writer);
  if (fz_percent(writer, writer->taste.threads ? 50 : 22))
    write_helpers(writer, 1 + fz_percent(writer, 35));
  write_entry(writer);
}

/* The driver keeps its inputs defined, which flags without a reason would undo. */
static void write_kernel_case(fz_writer *writer, fz_family family) {
  static const fz_type types[] = {8, 16, 32, 32, 32, 32, 64, 64};
  fz_taste *taste = &writer->taste;
  writer->type = FZ_ONE_OF(&writer->random, types);
  taste->flags = taste->oddities = 0;
  taste->memory = taste->threads = false;
  taste->is_signed = fz_percent(writer, 60);
  if (!taste->exceptions && fz_percent(writer, 20)) taste->style = FZ_TRAPS;
  fz_kernel kernel = fz_write_kernel(writer, family);
  fz_write_driver(writer, &kernel);
}

const char *fz_write_case(sr_arena *arena, uint64_t seed, fz_family family, unsigned attempt) {
  fz_writer writer = {.arena = arena,
                      .random = {fz_mix(fz_mix(0, seed), attempt)},
                      .seed = seed,
                      .globals = {.arena = arena},
                      .module = {.arena = arena}};
  writer.taste = choose_taste(&writer.random);
  writer.taste.addresses = family == FZ_ADDRESSES;
  if (fz_is_kernel(family))
    write_kernel_case(&writer, family);
  else
    write_general_case(&writer);
  return SR_JOIN(arena, externals, sr_text_string(&writer.globals), sr_text_string(&writer.module));
}
