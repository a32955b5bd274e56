/* Checks, in the shapes that compilers give them. */
#include "generate/probes.h"
#include "generate/writer.h"

static void write_failure(fz_writer *writer, fz_check_style style, fz_operand subject,
                          fz_label passed) {
  unsigned number = ++writer->checks;
  fz_operand told = fz_number(64, 0);
  if (subject.type == 64) told = subject;
  if (subject.type < 64) told = fz_let(writer, 64, "zext $t to i64", subject);
  switch (style) {
  case FZ_SHARED_PHIS:
    fz_emit(writer, "store i32 $d, ptr %which\nstore $t, ptr %what\nbr label %shared", number,
            told);
    return;
  case FZ_RECOVER:
    fz_emit(writer, "call void @$s(i32 $d, $t), !nosanitize !{}\nbr $b",
            FZ_PICK(writer, "report", "__ubsan_handle_out_of_bounds"), number, told, passed);
    return;
  case FZ_TRAPS:
    fz_emit(writer,
            fz_percent(writer, 25) ? "call void @llvm.trap()" : "call void @llvm.ubsantrap(i8 $d)",
            number % 128);
    break;
  case FZ_PANICS:
    fz_emit(writer, "$s void @panic(i32 $d, $t)", fz_call_opcode(writer), number, told);
    fz_finish_call(writer);
    break;
  default: fz_emit(writer, "call void @fail(i32 $d, $t)", number, told);
  }
  fz_emit(writer, "unreachable");
}

void fz_check(fz_writer *writer, fz_operand condition, bool passes, fz_operand subject) {
  fz_check_style style = writer->taste.style;
  if (fz_percent(writer, 15)) style = (fz_check_style)fz_below(&writer->random, FZ_STYLES);
  if (style == FZ_PANICS && !writer->taste.exceptions) style = FZ_OWN_BLOCK;
  fz_label passed = fz_new_label(writer), failed = fz_new_label(writer);
  if (style == FZ_SHARED_TRAP) {
    fz_emit(writer, passes ? "br $t, $b, label %trap" : "br $t, label %trap, $b", condition,
            passed);
  } else {
    fz_emit(writer, "br $t, $b, $b", condition, passes ? passed : failed, passes ? failed : passed);
    fz_start(writer, failed);
    write_failure(writer, style, subject, passed);
  }
  fz_start(writer, passed);
}

/* A condition that equals `usual` on all inputs, or on nearly all. */
static fz_operand probe(fz_writer *writer, fz_operand subject, fz_operand peer, bool usual) {
  fz_operand others[] = {peer, peer};
  for (size_t i = 0; i < SR_COUNT(others) && subject.type < FZ_FLOAT; i++)
    others[i] = fz_pick(writer, subject.type);
  bool is_signed = writer->taste.is_signed == fz_percent(writer, 75);
  unsigned site = fz_probe_site(writer->probes++, is_signed);
  return fz_let(writer, 1, "call i1 (i32, i1, ...) @probe(i32 $d, i1 $d, $t, $t, $t, $t)", site,
                (unsigned)usual, subject, peer, others[0], others[1]);
}

void fz_edge_check(fz_writer *writer, fz_operand subject, fz_operand peer) {
  bool passes = fz_percent(writer, 60);
  fz_operand condition = probe(writer, subject, peer, passes);
  if (fz_percent(writer, 15)) {
    fz_operand second = probe(writer, fz_percent(writer, 50) ? subject : peer, peer, passes);
    if (fz_percent(writer, 50))
      condition = fz_let(writer, 1, "$s $t, $v", passes ? "and" : "or", condition, second);
    else
      condition = fz_let(writer, 1, passes ? "select $t, $t, i1 false" : "select $t, i1 true, $t",
                         condition, second);
  }
  fz_check(writer, condition, passes, subject);
}

void fz_check_something(fz_writer *writer) {
  fz_operand subject = fz_pick(writer, writer->type);
  if (fz_percent(writer, 20)) {
    fz_operand other = fz_pick(writer, writer->type);
    subject = fz_binary(writer, FZ_PICK(writer, "add", "sub", "sub", "mul"), subject, other);
  }
  fz_edge_check(writer, subject, fz_pick(writer, writer->type));
}

void fz_assume_something(fz_writer *writer) {
  /* The call may not return, so the assumption says nothing about what comes before it. */
  if (fz_percent(writer, 30)) fz_observe_value(writer, fz_number(64, 0));
  fz_operand subject = fz_pick(writer, writer->type);
  fz_operand condition = fz_percent(writer, 40)
                             ? probe(writer, subject, fz_pick(writer, writer->type), true)
                             : fz_condition(writer);
  fz_emit(writer, "call void @llvm.assume($t)", condition);
}

fz_operand fz_check_pair(fz_writer *writer, fz_operand pair) {
  fz_operand value = fz_let(writer, pair.type, "extractvalue {$y, i1} $v, 0", pair.type, pair);
  fz_check(writer, fz_let(writer, 1, "extractvalue {$y, i1} $v, 1", pair.type, pair), false, value);
  return value;
}
