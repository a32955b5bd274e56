#include "trial.h"

#include "census.h"
#include "glue.h"
#include "planted.h"
#include "run/machine.h"
#include "run/native.h"
#include "support/text.h"

#include <llvm-c/Analysis.h>
#include <stdio.h>

/* An input that takes the original longer is left out. Audits and guards may add many steps. */
enum { STEPS_BEFORE = 3000, STEPS_AFTER = 1000 * STEPS_BEFORE };

typedef struct {
  const char *name;
  fz_signature signature;
  fz_program *original;
  fz_outcome *expected; /* by input */
  bool is_excused;      /* LLVM alone changes a delicate outcome, so those are not compared */
} test_case;

typedef struct {
  sr_arena arena;
  const fz_setup *setup;
  fz_findings *findings;
  SR_VECTOR(test_case) cases;
  bool is_llvm_alone; /* this comparison only finds out which cases to excuse */
  bool failed_delicately;
} trial;

bool fz_is_default_pipeline(const char *pipeline) { return strstr(pipeline, "<O"); }

static bool is_ours(const char *pipeline) {
  return (strstr(pipeline, "symrange") || strstr(pipeline, "planted")) &&
         !fz_is_default_pipeline(pipeline);
}

/* Whether each freeze that still matters stays the same instruction. If not, an input that froze
 * poison cannot be judged, because the choice behind its outcome is unknown. A second pass may
 * fold a freeze whose input the first made a constant. */
static bool keeps_choices(const char *pipeline) {
  return is_ours(pipeline) && !strstr(pipeline, "version") && !strchr(pipeline, ',');
}

static void describe_outcome(sr_text *text, const char *title, const fz_outcome *outcome) {
  static const char *const endings[] = {
      "returns ",    "fails check ",          "throws ",     "traps at check ", "audit alarm: ",
      "undefined: ", "undefined, by undef: ", "does not end"};
  sr_text_add(text, title);
  sr_text_add(text, endings[outcome->ending]);
  if (outcome->cause) sr_text_add(text, outcome->cause);
  if (!fz_is_defined(outcome)) return;
  if (outcome->ending == FZ_FAILED || outcome->ending == FZ_TRAPPED) {
    sr_text_add_int(text, outcome->check);
    sr_text_add(text, " with ");
  }
  if (outcome->result_taint & FZ_POISON)
    sr_text_add(text, "poison");
  else
    sr_text_add_int(text, outcome->result);
  if (outcome->result_taint == FZ_UNDEF) sr_text_add(text, " by undef");
  sr_text_add(text, ", trace ");
  sr_text_add_int(text, (uint32_t)outcome->trace);
  sr_text_add(text, outcome->heap_taint ? ", poisoned heap " : ", heap ");
  sr_text_add_int(text, (uint32_t)outcome->heap);
}

static void record(trial *self, fz_verdict verdict, test_case *test, unsigned input,
                   const fz_outcome *actual) {
  test->is_excused |= self->is_llvm_alone;
  if (self->is_llvm_alone || self->findings->verdict != FZ_PASSED) return;
  self->failed_delicately = fz_is_delicate(&test->expected[input]);
  fz_argument arguments[FZ_MAX_ARGUMENTS];
  fz_input(&test->signature, input, arguments);
  sr_text text = {.arena = &self->arena};
  sr_text_add(&text, "  input:  ");
  sr_text_add(&text, test->name);
  for (unsigned i = 0; i < test->signature.count; i++) {
    sr_text_add(&text, test->signature.at[i].width ? " " : " heap+");
    if (arguments[i].taint)
      sr_text_add(&text, arguments[i].taint == FZ_POISON ? "poison" : "undef");
    else
      sr_text_add_int(&text, arguments[i].bits);
  }
  describe_outcome(&text, "\n  before: ", &test->expected[input]);
  describe_outcome(&text, "\n  after:  ", actual);
  self->findings->verdict = verdict;
  snprintf(self->findings->details, sizeof self->findings->details, "%s", sr_text_string(&text));
}

/* Whether `actual` refines `expected`, which is defined. */
static fz_verdict judge(const fz_outcome *expected, const fz_outcome *actual) {
  if (actual->ending == FZ_ALARM) return FZ_FALSE_ALARM;
  if (actual->ending == FZ_TOO_LONG) return FZ_DIFFERS;
  if (!fz_is_defined(actual)) return FZ_NEW_UB;
  if (actual->ending != expected->ending || actual->check != expected->check ||
      actual->trace != expected->trace)
    return FZ_DIFFERS;
  if ((actual->result_taint && !expected->result_taint) ||
      (actual->heap_taint && !expected->heap_taint))
    return FZ_NEW_UB;
  uint64_t compared_bits = expected->result_taint ? 0 : UINT64_MAX;
  if (expected->is_never_poison && !expected->chose && !actual->chose) {
    if (actual->result_taint & FZ_POISON) return FZ_NEW_UB;
    compared_bits = expected->fixed_bits;
  }
  bool same_heap = expected->heap_taint || actual->heap == expected->heap;
  return same_heap && !((actual->result ^ expected->result) & compared_bits) ? FZ_PASSED
                                                                             : FZ_DIFFERS;
}

static void add_case(trial *self, LLVMValueRef entry) {
  size_t length;
  const char *name = LLVMGetValueName2(entry, &length);
  test_case test = {.name = memcpy(SR_NEW(&self->arena, char, length + 1), name, length)};
  if (!fz_read_signature(entry, &test.signature)) fz_die(name, "its inputs cannot be enumerated");
  test.expected = SR_NEW(&self->arena, fz_outcome, test.signature.inputs);
  fz_program *program = test.original = fz_decode(&self->arena, entry, &test.signature);
  SR_PUSH(&self->arena, self->cases, test);

  sr_checkpoint mark = sr_arena_mark(&self->arena);
  if (program->unsupported) fz_die("the interpreter does not model", program->unsupported);
  fz_machine *machine = fz_new_machine(&self->arena, program, NULL, NULL);
  uint64_t *tallies = self->findings->tallies;
  for (unsigned input = 0; input < test.signature.inputs; input++) {
    unsigned steps = STEPS_BEFORE;
    fz_outcome *outcome = &test.expected[input];
    *outcome = fz_interpret(machine, input, &steps);
    outcome->cause = NULL;
    /* Some of LLVM's passes take undef for poison. */
    outcome->is_never_poison &= is_ours(self->setup->pipeline);
    fz_settle(machine, outcome->transient);
    tallies[fz_is_defined(outcome) ? FZ_INPUTS : FZ_LEFT_OUT]++;
    tallies[FZ_FIRED] +=
        fz_is_defined(outcome) &&
        (outcome->ending == FZ_FAILED || outcome->ending == FZ_TRAPPED || outcome->reports);
  }
  tallies[FZ_CASES]++;
  sr_arena_rewind(&self->arena, mark);
}

static bool involves_undef(const fz_outcome *outcome) {
  return outcome->ending == FZ_USED_UNDEF ||
         (outcome->result_taint | outcome->heap_taint) & FZ_UNDEF;
}

/* The original once more, kept in step with the inputs only as far as it is needed. */
typedef struct {
  fz_machine *machine;
  unsigned next;
} witness;

static fz_outcome run_and_undo(fz_machine *machine, unsigned input, unsigned steps,
                               fz_choices *choices) {
  fz_use_choices(machine, choices);
  fz_outcome outcome = fz_interpret(machine, input, &steps);
  fz_use_choices(machine, NULL);
  fz_settle(machine, true);
  return outcome;
}

/* A pass may replace poison by any value, and so change what a freeze of it gives. That is right
 * if the original, choosing the same values, behaves the same. */
static bool is_other_choice(trial *self, const test_case *test, witness *original,
                            fz_machine *transformed, unsigned input) {
  if (!original->machine)
    original->machine = fz_new_machine(&self->arena, test->original, NULL, NULL);
  for (; original->next < input; original->next++) {
    unsigned steps = STEPS_BEFORE;
    fz_settle(original->machine, fz_interpret(original->machine, original->next, &steps).transient);
  }
  fz_choices choices = {0};
  fz_outcome actual = run_and_undo(transformed, input, STEPS_AFTER, &choices);
  choices.replaying = true;
  fz_outcome expected = run_and_undo(original->machine, input, STEPS_BEFORE, &choices);
  return !fz_is_defined(&expected) || judge(&expected, &actual) == FZ_PASSED;
}

static bool is_left_out(const test_case *test, unsigned input) {
  const fz_outcome *expected = &test->expected[input];
  return !fz_is_defined(expected) || (test->is_excused && fz_is_delicate(expected));
}

/* False if the interpreter cannot give a verdict, which leaves the case to the JIT. */
static bool interpret_again(trial *self, test_case *test, LLVMValueRef entry) {
  fz_program *program = fz_decode(&self->arena, entry, &test->signature);
  if (program->unsupported) return false;
  fz_machine *machine = fz_new_machine(&self->arena, program, NULL, NULL);
  fz_allow_look_ahead(machine);
  witness original = {0};
  bool same_choices = keeps_choices(self->setup->pipeline);
  for (unsigned input = 0; input < test->signature.inputs; input++) {
    const fz_outcome *expected = &test->expected[input];
    if (is_left_out(test, input) || (expected->chose && !same_choices)) continue;
    unsigned steps = STEPS_AFTER;
    fz_outcome actual = fz_interpret(machine, input, &steps);
    fz_settle(machine, expected->transient);
    fz_verdict verdict = judge(expected, &actual);
    if (verdict == FZ_PASSED) continue;
    if (expected->chose && is_other_choice(self, test, &original, machine, input)) continue;
    /* LLVM knows which bits of an undef matter, and the interpreter does not. */
    if (involves_undef(&actual) && fz_is_default_pipeline(self->setup->pipeline)) return false;
    record(self, verdict, test, input, &actual);
    break;
  }
  return true;
}

static void run_natively(trial *self, test_case *test, fz_entry *entry) {
  for (unsigned input = 0; input < test->signature.inputs; input++) {
    if (test->expected[input].transient || is_left_out(test, input)) continue;
    fz_outcome actual = fz_run_native(entry, &test->signature, input);
    fz_verdict verdict = judge(&test->expected[input], &actual);
    if (verdict == FZ_PASSED) continue;
    record(self, verdict == FZ_FALSE_ALARM ? verdict : FZ_JIT_DIFFERS, test, input, &actual);
    return;
  }
}

static bool is_valid(LLVMModuleRef module, fz_findings *findings) {
  char *message;
  bool broken = LLVMVerifyModule(module, LLVMReturnStatusAction, &message);
  if (broken) snprintf(findings->details, sizeof findings->details, "%s", message);
  LLVMDisposeMessage(message);
  return !broken;
}

static unsigned excess(unsigned a, unsigned b) { return a > b ? a - b : 0; }

void fz_transform_module(LLVMTargetMachineRef target, const fz_setup *setup, LLVMModuleRef module,
                         fz_findings *findings) {
  fz_census before = fz_take_census(module);
  if (!fz_plant(module, setup->pipeline))
    fz_must(fz_run_passes(module, target, setup->plugin, setup->pipeline));
  if (!is_valid(module, findings)) {
    findings->verdict = FZ_INVALID_IR;
    return;
  }
  fz_census after = fz_take_census(module);
  findings->tallies[FZ_CHECKS] += before.checks;
  findings->tallies[FZ_CASES_VERSIONED] += excess(after.versioned_cases, before.versioned_cases);
  /* A default pipeline inlines, unrolls and merges, which makes the differences meaningless. */
  if (fz_is_default_pipeline(setup->pipeline)) return;
  findings->tallies[FZ_REMOVED] += excess(before.checks, after.checks);
  findings->tallies[FZ_VERSIONED] += excess(after.loops, before.loops);
  findings->tallies[FZ_ADDED] += excess(after.instructions, before.instructions);
}

static void compare(trial *self, const fz_host *host, LLVMModuleRef module) {
  fz_findings *findings = self->findings;
  findings->tallies[FZ_INTERPRETED] = 0;
  for (uint32_t i = 0; i < self->cases.count; i++) {
    LLVMValueRef entry = LLVMGetNamedFunction(module, self->cases.at[i].name);
    if (!entry) fz_die("the pipeline deleted", self->cases.at[i].name);
    sr_checkpoint mark = sr_arena_mark(&self->arena);
    findings->tallies[FZ_INTERPRETED] += interpret_again(self, &self->cases.at[i], entry);
    sr_arena_rewind(&self->arena, mark);
  }
  bool undecided = findings->tallies[FZ_INTERPRETED] < self->cases.count;
  if (findings->verdict != FZ_PASSED || !(self->setup->jit || undecided)) return;
  LLVMOrcLLJITRef jit = fz_compile(host->target, module);
  for (uint32_t i = 0; i < self->cases.count; i++)
    run_natively(self, &self->cases.at[i], fz_find_entry(jit, self->cases.at[i].name));
  findings->tallies[FZ_COMPILED] = self->cases.count;
  fz_must(LLVMOrcDisposeLLJIT(jit));
}

/* Where the same pipeline changes delicate outcomes without the plugin, nothing is promised. */
static void compare_with_excuses(trial *self, const fz_host *host, LLVMModuleRef original,
                                 LLVMModuleRef module) {
  fz_must(fz_run_passes(original, host->target, NULL, self->setup->pipeline));
  self->findings->verdict = FZ_PASSED;
  self->findings->details[0] = 0;
  self->is_llvm_alone = true;
  compare(self, host, original);
  self->is_llvm_alone = false;
  for (uint32_t i = 0; i < self->cases.count; i++)
    self->findings->tallies[FZ_EXCUSED] += self->cases.at[i].is_excused;
  compare(self, host, module);
}

void fz_try(const fz_host *host, const fz_setup *setup, LLVMModuleRef module,
            fz_findings *findings) {
  if (!is_valid(module, findings)) fz_die("the case is not valid IR", findings->details);
  trial self = {.setup = setup, .findings = findings};
  for (LLVMValueRef function = LLVMGetFirstFunction(module); function;
       function = LLVMGetNextFunction(function))
    if (fz_is_case(function)) add_case(&self, function);
  bool has_llvm_passes =
      fz_is_default_pipeline(setup->pipeline) && !strstr(setup->pipeline, "symrange");
  LLVMModuleRef original = has_llvm_passes ? LLVMCloneModule(module) : NULL;
  fz_transform_module(host->target, setup, module, findings);
  if (findings->verdict == FZ_PASSED) compare(&self, host, module);
  if (original && self.failed_delicately) compare_with_excuses(&self, host, original, module);
  if (original) LLVMDisposeModule(original);
  sr_arena_free(&self.arena);
}
