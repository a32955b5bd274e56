/* Statements: assignments, branches, switches, jumps and calls. */
#include "generate/writer.h"

enum { MAX_DEPTH = 4, MAX_LOOP_DEPTH = 3 };

void fz_observe_value(fz_writer *writer, fz_operand value) {
  fz_let(writer, 64, "call i64 @observe($t)", fz_convert(writer, value, 64));
}

/* Only in a result is a value that depends on undef compared. */
void fz_return(fz_writer *writer) {
  fz_scope scope = fz_enter(writer);
  fz_operand result = fz_pick(writer, writer->type);
  if (writer->taste.oddities && fz_percent(writer, 40))
    result = fz_percent(writer, 50) ? fz_use_clamped(writer, writer->values.at[0])
                                    : fz_expression(writer);
  fz_emit(writer, "ret $t", fz_convert(writer, result, writer->result));
  fz_leave(writer, scope);
}

static void compute(fz_writer *writer) {
  fz_operand input = SR_LAST(writer->values), value = fz_keep(writer, fz_expression(writer));
  if (fz_percent(writer, 50)) fz_edge_check(writer, value, input);
}

static void assign(fz_writer *writer) {
  fz_operand value =
      fz_percent(writer, 60) ? fz_expression(writer) : fz_pick_or_constant(writer, writer->type);
  if (writer->variables.count) {
    fz_variable variable = FZ_ANY(writer, writer->variables);
    if (!variable.counter || fz_percent(writer, 10)) {
      fz_write(writer, variable, value);
      return;
    }
  }
  fz_new_variable(writer, value, false);
}

static void checked_arithmetic(fz_writer *writer) {
  fz_operand a = fz_pick(writer, writer->type), b = fz_pick_or_constant(writer, a.type);
  const char *op = FZ_PICK(writer, "add", "add", "sub", "mul");
  fz_keep(writer, fz_check_pair(writer, fz_overflow_pair(writer, op, a, b)));
}

static void arm(fz_writer *writer, fz_variable merged) {
  fz_scope scope = fz_enter(writer);
  fz_statements(writer, 2);
  if (fz_percent(writer, 60))
    fz_write(writer, merged,
             fz_percent(writer, 40) ? fz_expression(writer)
                                    : fz_pick_or_constant(writer, writer->type));
  fz_leave(writer, scope);
}

static void branch(fz_writer *writer) {
  fz_variable merged = fz_new_variable(writer, fz_pick_or_constant(writer, writer->type), false);
  fz_label done = fz_new_label(writer);
  fz_label otherwise = fz_percent(writer, 50) ? fz_new_label(writer) : done;
  fz_operand condition = fz_condition(writer);
  fz_continue_if(writer, condition, otherwise);
  if (fz_percent(writer, 20)) fz_continue_if(writer, fz_condition(writer), otherwise);
  arm(writer, merged);
  if (otherwise != done) {
    fz_emit(writer, "br $b", done);
    fz_start(writer, otherwise);
    arm(writer, merged);
  }
  fz_fall_into(writer, done);
  fz_label skip = fz_percent(writer, 15) ? fz_new_label(writer) : 0;
  if (skip) fz_continue_if(writer, condition, skip); /* correlated with the merge */
  if (skip || fz_percent(writer, 50)) {
    fz_operand result = fz_read(writer, merged);
    fz_edge_check(writer, result, fz_pick(writer, result.type));
  }
  if (skip) fz_fall_into(writer, skip);
}

typedef struct {
  fz_operand value, limit;
  bool is_below;
} question;

static fz_operand pose(fz_writer *writer, question asked, bool negated) {
  return fz_compare(writer, asked.is_below == negated ? "uge" : "ult", asked.value, asked.limit);
}

/* Two tests in short circuit. After their merge, and some way on, logic joins the same tests. */
static void ask_again(fz_writer *writer) {
  question questions[2];
  fz_label merge = fz_new_label(writer), done = fz_new_label(writer);
  for (unsigned i = 0; i < 2; i++) {
    questions[i].value = fz_pick(writer, writer->type);
    questions[i].limit = fz_number_in(writer, 1, 6);
    questions[i].is_below = fz_percent(writer, 50);
  }
  for (unsigned i = 0; i < 2; i++) fz_continue_if(writer, pose(writer, questions[i], false), merge);
  fz_emit(writer, "br $b", fz_percent(writer, 85) ? done : merge);
  fz_start(writer, merge);
  bool negated = fz_percent(writer, 60);
  fz_operand first = pose(writer, questions[0], negated);
  fz_operand second = pose(writer, questions[1], negated);
  for (unsigned blocks = fz_below(&writer->random, 10); blocks; blocks--)
    fz_fall_into(writer, fz_new_label(writer));
  const char *op = negated ? FZ_PICK(writer, "or", "or disjoint", "or disjoint") : "and";
  fz_continue_if(writer, fz_let(writer, 1, "$s $t, $v", op, first, second), done);
  fz_observe_value(writer, fz_percent(writer, 50) ? first : second);
  fz_fall_into(writer, done);
}

/* Cases share targets with each other and with the default, and arms fall through. */
static void multiway(fz_writer *writer) {
  fz_variable merged = fz_new_variable(writer, fz_constant(writer, writer->type), false);
  fz_operand value = fz_keep(writer, fz_pick(writer, writer->type));
  fz_label targets[4];
  unsigned arms = 1 + fz_below(&writer->random, 3);
  for (unsigned i = 0; i <= arms; i++) targets[i] = fz_new_label(writer);
  fz_emit(writer, "switch $t, $b [", value, targets[fz_below(&writer->random, arms + 1)]);
  int label = fz_between(&writer->random, -2, 1);
  for (unsigned i = 0, cases = arms + fz_below(&writer->random, 3); i < cases; i++) {
    fz_label target = targets[i < arms ? i : fz_below(&writer->random, arms + 1)];
    fz_emit(writer, "$t, $b", fz_number(value.type, label), target);
    label += 1 + fz_percent(writer, 25);
  }
  fz_emit(writer, "]");
  for (unsigned i = 0; i < arms; i++) {
    fz_start(writer, targets[i]);
    if (fz_percent(writer, 60)) fz_edge_check(writer, value, value);
    if (fz_percent(writer, 50)) arm(writer, merged);
    fz_emit(writer, "br $b", targets[fz_percent(writer, 25) ? i + 1 : arms]);
  }
  fz_start(writer, targets[arms]);
}

static void jump(fz_writer *writer) {
  fz_operand condition = fz_condition(writer);
  if (writer->on_break && fz_percent(writer, 80)) {
    fz_continue_if(writer, condition,
                   fz_percent(writer, 65) ? writer->on_break : writer->on_continue);
    return;
  }
  fz_label stay = fz_new_label(writer);
  fz_continue_if(writer, condition, stay);
  fz_return(writer);
  fz_start(writer, stay);
}

static void call_external(fz_writer *writer) {
  fz_operand argument = fz_pick(writer, 64);
  const char *range = fz_percent(writer, 50) ? "" : "range(i64 0, 16)";
  if (fz_percent(writer, writer->taste.flags / 2)) range = "range(i64 1, 15)";
  fz_operand result = fz_let(writer, 64, "call $s i64 @observe($t)", range, argument);
  result.small = true;
  if (fz_percent(writer, 30)) fz_keep(writer, fz_convert(writer, result, writer->type));
}

static fz_operand writable_array(fz_writer *writer) {
  for (unsigned tries = 0; tries < 3 && writer->arrays.count; tries++) {
    fz_array array = FZ_ANY(writer, writer->arrays);
    if (!array.constant) return array.base;
  }
  fz_declare_local_array(writer);
  return SR_LAST(writer->arrays).base;
}

static fz_operand invoke(fz_writer *writer, fz_helper helper, fz_operand first) {
  fz_type type = writer->type;
  fz_operand second = fz_pick_or_constant(writer, type), callee = helper.name;
  if (fz_percent(writer, 30)) second = fz_binary(writer, "add", first, fz_number_in(writer, 0, 2));
  fz_helper other = FZ_ANY(writer, writer->helpers);
  if (other.takes_array == helper.takes_array && fz_percent(writer, 15))
    callee =
        fz_let(writer, FZ_POINTER, "select $t, $t, $t", fz_condition(writer), callee, other.name);
  const char *opcode = fz_call_opcode(writer);
  fz_operand result =
      helper.takes_array
          ? fz_let(writer, type, "$s $y $v($t, $t, $t)", opcode, type, callee, first, second,
                   writable_array(writer))
          : fz_let(writer, type, "$s $y $v($t, $t)", opcode, type, callee, first, second);
  fz_finish_call(writer);
  return result;
}

/* Recursion ends because the first argument shrinks. */
static void recurse(fz_writer *writer, fz_helper helper) {
  fz_variable result = fz_new_variable(writer, fz_pick_or_constant(writer, writer->type), false);
  fz_scope scope = fz_enter(writer);
  fz_label done = fz_new_label(writer);
  fz_operand less = fz_let(writer, writer->type, "add $t, -1", writer->descent);
  fz_continue_if(writer, fz_let(writer, 1, "icmp ult $t, 4", less), done);
  if (fz_percent(writer, 30)) less = fz_let(writer, less.type, "lshr $t, 1", writer->descent);
  fz_operand value = fz_keep(writer, invoke(writer, helper, less));
  fz_write(writer, result, fz_binary(writer, "add", value, fz_number_in(writer, 0, 1)));
  fz_leave(writer, scope);
  fz_fall_into(writer, done);
}

static void call_helper(fz_writer *writer) {
  fz_helper helper = FZ_ANY(writer, writer->helpers);
  if (writer->recursive) {
    recurse(writer, helper);
  } else if (!helper.takes_array && fz_percent(writer, 10)) {
    fz_emit(writer, "call void @call_back($t, $t)", helper.name, fz_pick(writer, 64));
  } else {
    fz_operand first =
        fz_percent(writer, 50) ? fz_pick_small(writer) : fz_pick_or_constant(writer, writer->type);
    fz_operand result = fz_keep(writer, invoke(writer, helper, first));
    if (fz_percent(writer, 60)) fz_edge_check(writer, result, first);
  }
}

static void statement(fz_writer *writer) {
  unsigned nests = writer->depth < MAX_DEPTH && writer->budget > 0;
  unsigned loops = nests && writer->loop_depth < MAX_LOOP_DEPTH;
  const struct {
    void (*write)(fz_writer *);
    unsigned weight;
  } kinds[] = {{compute, 24},
               {assign, 8},
               {fz_check_something, 8},
               {checked_arithmetic, 5},
               {fz_assume_something, 2},
               {call_external, 5},
               {jump, 6},
               {fz_straight_run, 2},
               {ask_again, 2},
               {fz_may_throw, 8U * writer->taste.exceptions},
               {fz_try_statement, 40 * nests * (writer->taste.exceptions && !writer->on_unwind)},
               {fz_thread_statement, 70U * writer->taste.threads},
               {fz_address_statement, 80U * writer->taste.addresses},
               {branch, 12 * nests},
               {multiway, 3 * nests},
               {fz_loop, (writer->loop_depth ? 8 : 22) * loops},
               {fz_float_statement, 30U * writer->taste.floats},
               {fz_memory_statement, 40U * writer->taste.memory},
               {call_helper, writer->helpers.count ? 40 >> 2 * writer->loop_depth : 0}};
  unsigned total = 0, i = 0;
  for (size_t k = 0; k < SR_COUNT(kinds); k++) total += kinds[k].weight;
  for (unsigned roll = fz_below(&writer->random, total); roll >= kinds[i].weight; i++)
    roll -= kinds[i].weight;
  kinds[i].write(writer);
}

void fz_statements(fz_writer *writer, unsigned most) {
  writer->depth++;
  for (unsigned count = 1 + fz_below(&writer->random, most); count && writer->budget > 0; count--) {
    writer->budget--;
    statement(writer);
  }
  writer->depth--;
}
