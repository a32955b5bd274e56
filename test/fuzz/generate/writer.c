/* Text, names, blocks, scopes and variables. */
#include "generate/writer.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

static void print_type(sr_text *text, fz_type type) {
  static const char *const names[] = {"float", "double", "ptr"};
  sr_text_add(text, type < FZ_FLOAT ? "i" : names[type - FZ_FLOAT]);
  if (type < FZ_FLOAT) sr_text_add_int(text, type);
}

static void print_operand(const fz_writer *writer, sr_text *text, fz_operand value) {
  char digits[48];
  switch (value.kind) {
  case FZ_UNDEF_VALUE: sr_text_add(text, "undef"); return;
  case FZ_POISON_VALUE: sr_text_add(text, "poison"); return;
  case FZ_LOCAL: sr_text_add(text, "%v"); break;
  case FZ_GLOBAL:
    snprintf(digits, sizeof digits, "@g%" PRIu64 ".", writer->seed);
    sr_text_add(text, digits);
    break;
  case FZ_NUMBER:
    if (value.type < FZ_FLOAT) break;
    snprintf(digits, sizeof digits, "0x%016" PRIX64, (uint64_t)value.number);
    sr_text_add(text, digits);
    return;
  }
  sr_text_add_int(text, value.number);
}

static void print_list(const fz_writer *writer, sr_text *text, const char *format, va_list items) {
  for (const char *mark; (mark = strchr(format, '$')); format = mark + 2) {
    sr_text_add_bytes(text, format, (size_t)(mark - format));
    if (mark[1] == 's') {
      sr_text_add(text, va_arg(items, const char *));
    } else if (mark[1] == 'y') {
      print_type(text, va_arg(items, fz_type));
    } else if (mark[1] == 'b' || mark[1] == 'd') {
      if (mark[1] == 'b') sr_text_add(text, "label %b");
      sr_text_add_int(text, va_arg(items, unsigned));
    } else {
      fz_operand value = va_arg(items, fz_operand);
      if (mark[1] == 't') {
        print_type(text, value.type);
        sr_text_add(text, " ");
      }
      print_operand(writer, text, value);
    }
  }
  sr_text_add(text, format);
}

void fz_print(fz_writer *writer, sr_text *text, const char *format, ...) {
  va_list items;
  va_start(items, format);
  print_list(writer, text, format, items);
  va_end(items);
}

void fz_emit(fz_writer *writer, const char *format, ...) {
  va_list items;
  va_start(items, format);
  print_list(writer, &writer->body, format, items);
  va_end(items);
  sr_text_add(&writer->body, "\n");
}

fz_operand fz_let(fz_writer *writer, fz_type type, const char *format, ...) {
  fz_operand result = fz_name(writer, FZ_LOCAL, type);
  fz_print(writer, &writer->body, "$v = ", result);
  va_list items;
  va_start(items, format);
  print_list(writer, &writer->body, format, items);
  va_end(items);
  sr_text_add(&writer->body, "\n");
  return result;
}

fz_operand fz_name(fz_writer *writer, fz_operand_kind kind, fz_type type) {
  return (fz_operand){.kind = kind, .type = type, .number = ++writer->names};
}

fz_operand fz_number(fz_type type, int64_t number) {
  unsigned unused = type < 64 ? 64 - type : 0;
  return (fz_operand){
      .kind = FZ_NUMBER, .type = type, .number = (int64_t)((uint64_t)number << unused) >> unused};
}

fz_label fz_new_label(fz_writer *writer) { return ++writer->names; }

void fz_start(fz_writer *writer, fz_label label) { fz_emit(writer, "b$d:", label); }

void fz_fall_into(fz_writer *writer, fz_label label) {
  fz_emit(writer, "br $b", label);
  fz_start(writer, label);
}

void fz_continue_if(fz_writer *writer, fz_operand condition, fz_label otherwise) {
  fz_label next = fz_new_label(writer);
  fz_emit(writer, "br $t, $b, $b", condition, next, otherwise);
  fz_start(writer, next);
}

fz_scope fz_enter(const fz_writer *writer) {
  return (fz_scope){writer->values.count, writer->variables.count, writer->arrays.count};
}

void fz_leave(fz_writer *writer, fz_scope scope) {
  writer->values.count = scope.values;
  writer->variables.count = scope.variables;
  writer->arrays.count = scope.arrays;
}

fz_operand fz_keep(fz_writer *writer, fz_operand value) {
  if (value.kind == FZ_LOCAL && value.type == writer->type)
    SR_PUSH(writer->arena, writer->values, value);
  return value;
}

fz_variable fz_new_variable(fz_writer *writer, fz_operand initial, bool counter) {
  fz_variable variable = {.address = fz_name(writer, FZ_LOCAL, FZ_POINTER),
                          .type = initial.type,
                          .promoted = true,
                          .counter = counter};
  fz_print(writer, &writer->prologue, "$v = alloca $y\n", variable.address, variable.type);
  fz_write(writer, variable, initial);
  if (variable.type > 1 && variable.type < FZ_FLOAT)
    SR_PUSH(writer->arena, writer->variables, variable);
  return variable;
}

fz_operand fz_read(fz_writer *writer, fz_variable variable) {
  fz_operand value = fz_let(writer, variable.type, "load $y, $t", variable.type, variable.address);
  return variable.promoted ? value : fz_convert(writer, value, writer->type);
}

void fz_write(fz_writer *writer, fz_variable variable, fz_operand value) {
  fz_emit(writer, "store $t, $t", fz_convert(writer, value, variable.type), variable.address);
}
