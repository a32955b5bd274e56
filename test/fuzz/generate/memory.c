/* Tables, arrays, globals and fields, and the accesses to them. */
#include "generate/writer.h"

#include <llvm/Config/llvm-config.h>

enum { ARRAY_LENGTH = 16 };

fz_type fz_element_type(const fz_writer *writer) { return writer->type < 8 ? 8 : writer->type; }

static void add_array(fz_writer *writer, fz_operand base, bool constant) {
  SR_PUSH(writer->arena, writer->arrays,
          (fz_array){base, fz_element_type(writer), ARRAY_LENGTH, constant});
}

static void add_memory_variable(fz_writer *writer, fz_operand address, fz_type type) {
  SR_PUSH(writer->arena, writer->variables, (fz_variable){.address = address, .type = type});
}

fz_array fz_declare_array(fz_writer *writer, bool constant) {
  fz_operand name = fz_name(writer, FZ_GLOBAL, FZ_POINTER);
  fz_type type = fz_element_type(writer);
  fz_print(writer, &writer->globals, "$v = internal $s [$d x $y] [", name,
           constant ? "constant" : "global", (unsigned)ARRAY_LENGTH, type);
  bool sorted = fz_percent(writer, 40);
  int item = fz_between(&writer->random, -1, 2);
  for (unsigned i = 0; i < ARRAY_LENGTH; i++) {
    item = sorted ? item + fz_between(&writer->random, 0, 2) : fz_between(&writer->random, 0, 9);
    fz_operand value = fz_percent(writer, 4) ? fz_constant(writer, type) : fz_number(type, item);
    fz_print(writer, &writer->globals, i ? ", $t" : "$t", value);
  }
  sr_text_add(&writer->globals, "], align 8\n");
  add_array(writer, name, constant);
  return SR_LAST(writer->arrays);
}

void fz_declare_globals(fz_writer *writer) {
  if (fz_percent(writer, 45)) fz_declare_array(writer, true);
  if (fz_percent(writer, 30)) fz_declare_array(writer, false);
  for (unsigned count = fz_below(&writer->random, 3); count; count--) {
    fz_operand name = fz_name(writer, FZ_GLOBAL, FZ_POINTER);
    fz_type type = fz_element_type(writer);
    const char *linkage = fz_percent(writer, 85) ? "internal" : "dso_local";
    bool is_thread_local = writer->taste.threads && fz_percent(writer, 40);
    fz_print(writer, &writer->globals, "$v = $s $s global $t\n", name, linkage,
             is_thread_local ? "thread_local" : "",
             fz_number(type, is_thread_local ? 0 : fz_below(&writer->random, 4)));
    add_memory_variable(writer, name, type);
    SR_LAST(writer->variables).is_thread_local = is_thread_local;
  }
}

static void set_up_local_array(fz_writer *writer, fz_operand base) {
  fz_type type = fz_element_type(writer);
  fz_print(writer, &writer->prologue, "$v = alloca [$d x $y], align 8\n", base,
           (unsigned)ARRAY_LENGTH, type);
  unsigned size = ARRAY_LENGTH * type / 8;
  if (writer->arrays.count && fz_percent(writer, 30))
    fz_emit(writer, "call void @llvm.memmove.p0.p0.i64($t, $t, i64 $d, i1 false)", base,
            writer->arrays.at[0].base, size);
  else
    fz_emit(writer, "call void @llvm.memset.p0.i64($t, i8 $d, i64 $d, i1 false)", base,
            (unsigned)fz_percent(writer, 20), size);
  fz_adopt_pointer(writer, base);
}

void fz_declare_local_array(fz_writer *writer) {
  set_up_local_array(writer, fz_name(writer, FZ_LOCAL, FZ_POINTER));
}

static void mark_lifetime(fz_writer *writer, const char *end, fz_operand base) {
  fz_emit(writer, "call void @llvm.lifetime.$s.p0($s$t)", end,
          LLVM_VERSION_MAJOR >= 22 ? "" : "i64 -1, ", base);
}

/* An array that lives for a few statements. */
static void scoped_array(fz_writer *writer) {
  fz_scope scope = fz_enter(writer);
  fz_operand base = fz_name(writer, FZ_LOCAL, FZ_POINTER);
  mark_lifetime(writer, "start", base);
  set_up_local_array(writer, base);
  if (fz_percent(writer, 50)) {
    fz_array array = SR_LAST(writer->arrays);
    fz_edge_check(writer, fz_element(writer, array, fz_pick_small(writer)), base);
  }
  fz_statements(writer, 3);
  mark_lifetime(writer, "end", base);
  fz_leave(writer, scope);
}

void fz_adopt_pointer(fz_writer *writer, fz_operand pointer) {
  add_array(writer, pointer, false);
  for (unsigned count = fz_below(&writer->random, 3); count; count--) {
    fz_operand field =
        fz_let(writer, FZ_POINTER, "getelementptr inbounds {i64, i64}, $t, i64 0, i32 $d", pointer,
               (unsigned)fz_percent(writer, 50));
    add_memory_variable(writer, field, fz_element_type(writer));
  }
}

fz_operand fz_element(fz_writer *writer, fz_array array, fz_operand index) {
  const char *flags = FZ_PICK(writer, "inbounds", "inbounds", "inbounds nuw", "nuw", "nusw", "");
  if (index.type < 8) index = fz_let(writer, 64, "zext $t to i64", index);
  if (fz_percent(writer, 70)) index = fz_convert(writer, index, 64);
  if (fz_percent(writer, 50))
    return fz_let(writer, FZ_POINTER, "getelementptr $s $y, $t, $t", flags, array.element,
                  array.base, index);
  return fz_let(writer, FZ_POINTER, "getelementptr $s [$d x $y], $t, i64 0, $t", flags,
                array.length, array.element, array.base, index);
}

static void load_element(fz_writer *writer, fz_type type, fz_operand address) {
  const char *kind = fz_percent(writer, 5) ? "volatile" : "";
  fz_operand value = fz_name(writer, FZ_LOCAL, type);
  fz_print(writer, &writer->body, "$v = load $s $y, $t", value, kind, type, address);
  if (fz_percent(writer, writer->taste.flags / 2)) {
    fz_operand end = fz_number(type, fz_between(&writer->random, 7, 16));
    fz_print(writer, &writer->body, ", !range !{$y 0, $t}$s", type, end,
             fz_percent(writer, 40) ? ", !noundef !{}" : "");
  }
  fz_emit(writer, "");
  value = fz_keep(writer, fz_convert(writer, value, writer->type));
  if (fz_percent(writer, 45)) fz_edge_check(writer, value, fz_pick(writer, value.type));
}

static void access(fz_writer *writer, fz_array array, fz_operand index) {
  fz_operand address = fz_element(writer, array, index);
  fz_type type = fz_percent(writer, 8) ? 8 : array.element; /* part of an element */
  if (array.constant || fz_percent(writer, 50)) {
    load_element(writer, type, address);
    return;
  }
  fz_operand value =
      fz_percent(writer, 60) ? fz_pick_small(writer) : fz_pick_or_constant(writer, writer->type);
  fz_emit(writer, "store $t, $t", fz_convert(writer, value, type), address);
}

static fz_operand masked(fz_writer *writer, fz_array array, fz_operand index) {
  int64_t mask = (int64_t)(array.length - 1) >> fz_below(&writer->random, 3);
  return fz_binary(writer, "and", index, fz_number(index.type, mask));
}

/* Often one in memory, which a store in the same loop may hit. */
static fz_operand some_length(fz_writer *writer) {
  for (unsigned tries = 0; tries < 2 && writer->variables.count; tries++) {
    fz_variable variable = FZ_ANY(writer, writer->variables);
    if (!variable.promoted) return fz_read(writer, variable);
  }
  if (fz_percent(writer, 15)) return fz_number_in(writer, 4, 15);
  /* The oldest values are those that no loop changes. */
  uint32_t oldest = writer->values.count < 3 ? writer->values.count : 3;
  return writer->values.at[fz_below(&writer->random, oldest)];
}

static void check_index(fz_writer *writer, fz_operand index, fz_operand length) {
  if (fz_percent(writer, 12))
    fz_check(writer, fz_compare(writer, "eq", index, length), false, index);
  else if (fz_percent(writer, 25))
    fz_check(writer, fz_order(writer, "ge", index, length), false, index);
  else
    fz_check(writer, fz_compare(writer, "ult", index, length), true, index);
}

static void use_index(fz_writer *writer, fz_operand index) {
  if (writer->arrays.count) {
    fz_array array = FZ_ANY(writer, writer->arrays);
    access(writer, array, fz_percent(writer, 30) ? masked(writer, array, index) : index);
  } else if (fz_percent(writer, 60)) {
    fz_observe_value(writer, index);
  }
}

void fz_indexed_access(fz_writer *writer, fz_operand index) {
  check_index(writer, index, some_length(writer));
  use_index(writer, index);
}

/* Mostly `usual`, but `odd` on some inputs, so that no alias analysis can tell. */
static fz_operand now_and_then(fz_writer *writer, fz_operand usual, fz_operand odd) {
  fz_operand rare = fz_compare(writer, "eq", fz_pick_small(writer), fz_number_in(writer, 0, 2));
  return fz_let(writer, FZ_POINTER, "select $t, $t, $t", rare, odd, usual);
}

static fz_operand offset_by(fz_writer *writer, fz_operand pointer, unsigned bytes) {
  return fz_let(writer, FZ_POINTER, "getelementptr i8, $t, i64 $d", pointer, bytes);
}

/* Its storage is a pointer, some bytes, the length and more bytes. Those can run into the length.
 */
enum { LENGTH_AT = 24, VECTOR_SIZE = 96 };

fz_vector fz_new_vector(fz_writer *writer) {
  fz_operand own = fz_name(writer, FZ_LOCAL, FZ_POINTER);
  fz_print(writer, &writer->prologue, "$v = alloca [$d x i8], align 8\n", own,
           (unsigned)VECTOR_SIZE);
  fz_emit(writer, "call void @llvm.memset.p0.i64($t, i8 0, i64 $d, i1 false)", own,
          (unsigned)VECTOR_SIZE);
  fz_operand close = offset_by(writer, own, LENGTH_AT - fz_below(&writer->random, 5));
  fz_operand far = offset_by(writer, own, LENGTH_AT + 8);
  fz_emit(writer, "store $t, $t", now_and_then(writer, far, close), own);
  fz_emit(writer, "store $t, $t", fz_pick_small(writer), offset_by(writer, own, LENGTH_AT));
  fz_vector vector = {.address = own, .is_indirect = fz_percent(writer, 25)};
  if (fz_percent(writer, 70))
    vector.address = now_and_then(writer, own, fz_let(writer, FZ_POINTER, "inttoptr i64 0 to ptr"));
  if (!vector.is_indirect) return vector;
  fz_operand cell = offset_by(writer, own, 8);
  fz_emit(writer, "store $t, $t", vector.address, cell);
  vector.address = cell;
  return vector;
}

void fz_vector_access(fz_writer *writer, fz_vector vector, fz_operand index) {
  fz_operand own = vector.address;
  if (vector.is_indirect) own = fz_let(writer, FZ_POINTER, "load ptr, $t", own);
  fz_type type = writer->type;
  check_index(writer, index,
              fz_let(writer, type, "load $y, $t", type, offset_by(writer, own, LENGTH_AT)));
  fz_operand data = fz_let(writer, FZ_POINTER, "load ptr, $t", own);
  access(writer, (fz_array){.base = data, .element = 8, .length = ARRAY_LENGTH}, index);
}

static void vector_run(fz_writer *writer) {
  fz_vector vector = fz_new_vector(writer);
  fz_operand first = fz_pick_small(writer);
  for (int i = 0, count = fz_between(&writer->random, 6, 8); i < count; i++)
    fz_vector_access(writer, vector, fz_binary(writer, "add", first, fz_number(first.type, i % 4)));
}

void fz_straight_run(fz_writer *writer) {
  if (fz_can_have_vectors(writer) && fz_percent(writer, 30)) {
    vector_run(writer);
    return;
  }
  fz_operand first = fz_pick(writer, writer->type), length = some_length(writer);
  int count = fz_percent(writer, 20) ? 8 : fz_between(&writer->random, 2, 4);
  bool downward = fz_percent(writer, 20), reloaded = fz_percent(writer, 20);
  for (int i = 0; i < count; i++) {
    int offset = downward ? count - 1 - i : i;
    fz_operand index = first;
    if (offset) index = fz_binary(writer, "add", first, fz_number(first.type, offset));
    if (reloaded) length = some_length(writer);
    fz_check(writer, fz_compare(writer, "ult", index, length), true, index);
    if (fz_percent(writer, 50)) use_index(writer, index);
  }
}

/* Keeps up `position <= limit` between two variables, or nearly does. */
static void advance_position(fz_writer *writer) {
  fz_variable position = writer->variables.at[0], limit = writer->variables.at[1];
  fz_operand now = fz_read(writer, position), end = fz_read(writer, limit);
  if (fz_percent(writer, 60)) fz_edge_check(writer, now, end);
  if (fz_percent(writer, 30)) fz_check(writer, fz_order(writer, "le", now, end), true, now);
  if (fz_percent(writer, 35)) {
    fz_operand size = fz_pick_small(writer);
    fz_write(writer, limit, size);
    if (fz_percent(writer, 85))
      fz_write(writer, position, fz_percent(writer, 40) ? size : fz_number(writer->type, 0));
    return;
  }
  fz_label done = fz_new_label(writer);
  fz_continue_if(writer, fz_order(writer, FZ_PICK(writer, "lt", "lt", "lt", "le"), now, end), done);
  fz_write(writer, position, fz_binary(writer, "add", now, fz_number(now.type, 1)));
  fz_fall_into(writer, done);
}

/* A write that the function does not spell out as a store to the variable. */
static void hidden_write(fz_writer *writer, fz_variable variable) {
  if (variable.promoted) return;
  fz_operand address = variable.address;
  if (fz_percent(writer, 40)) {
    fz_variable other = FZ_ANY(writer, writer->variables);
    if (!other.promoted)
      address = fz_let(writer, FZ_POINTER, "select $t, $t, $t", fz_condition(writer), address,
                       other.address);
  }
  if (fz_percent(writer, 50))
    fz_emit(writer, "call void @scribble($t)", address);
  else
    fz_emit(writer, "store $t, $t", fz_pick(writer, 8), address);
  fz_operand after = fz_read(writer, variable);
  fz_edge_check(writer, after, fz_pick(writer, after.type));
}

/* One byte of a variable is set, and read again after a store of the whole or of another byte. */
static void overlapping_writes(fz_writer *writer, fz_variable whole) {
  if (whole.promoted || whole.counter || whole.type % 8) return;
  fz_variable bytes[2];
  for (unsigned i = 0; i < 2; i++) {
    fz_operand address = fz_let(writer, FZ_POINTER, "getelementptr inbounds i8, $t, i64 $d",
                                whole.address, fz_below(&writer->random, whole.type / 8));
    bytes[i] = (fz_variable){.address = address, .type = 8};
  }
  fz_write(writer, bytes[0], fz_number(8, fz_below(&writer->random, 4)));
  fz_variable other = fz_percent(writer, 70) ? whole : bytes[1];
  fz_write(writer, other, fz_pick(writer, other.type));
  fz_edge_check(writer, fz_read(writer, bytes[0]), fz_pick(writer, writer->type));
}

void fz_memory_statement(fz_writer *writer) {
  unsigned kind = fz_below(&writer->random, 13);
  if (kind == 12) {
    fz_fortified_call(writer);
  } else if (kind == 10) {
    fz_library_search(writer);
  } else if (kind == 11) {
    scoped_array(writer);
  } else if (kind < 3 && writer->variables.count >= 2) {
    advance_position(writer);
  } else if (kind < 5 && writer->variables.count) {
    hidden_write(writer, FZ_ANY(writer, writer->variables));
  } else if (kind < 6 && writer->variables.count) {
    overlapping_writes(writer, FZ_ANY(writer, writer->variables));
  } else if (writer->arrays.count) {
    fz_array array = FZ_ANY(writer, writer->arrays);
    access(writer, array,
           fz_percent(writer, 25) ? fz_number_in(writer, 0, 3)
                                  : masked(writer, array, fz_pick(writer, writer->type)));
  } else {
    fz_declare_local_array(writer);
  }
}
