/* Before, where 0 <= %i < 10 is known:      After:
 *
 *   %q = sdiv i32 %i, 3                       %q = sdiv i32 %i, 3
 *                                             %violated = icmp ugt i32 %q, 3
 *                                             br i1 %violated, label %report, label %rest
 *                                           report:
 *                                             call i32 (i32, ptr, ...) @dprintf(i32 2, ...)
 *                                             br label %alarm     ; which calls abort
 *
 * Each claim becomes a branch to a block that prints and aborts.
 *
 * A shadow bit exempts a claim about a value that would have been poison. No bit can say whether an
 * argument, a load or a call gave poison, and once frozen that is any value. So what was assumed of
 * such a value is tested too, and a failure only sets the flag %muted: for the rest of the call,
 * claims about values that may be poison are exempt. */
#include "transform/audit/audit.h"

#include "bridge/bridge.h"
#include "bridge/splits.h"
#include "ir/calls.h"
#include "ir/checks.h"
#include "report/remarks.h"
#include "support/text.h"
#include "transform/audit/violation.h"
#include "transform/edit/builder.h"

#include <llvm-c/DebugInfo.h>

/* On a function that has been audited, and on the call of abort in each alarm. */
static const char mark[] = "symrange-audit";

typedef struct {
  const sr_assertion *claim;
  LLVMValueRef violated, before;
} alarm;

typedef struct {
  sr_shadows shadows;
  sr_arena *arena;
  LLVMValueRef function;
  LLVMContextRef context;
  LLVMBuilderRef builder;
  LLVMValueRef assumption_failed; /* an alloca, or null while nothing has been assumed */
  SR_VECTOR(alarm) alarms;
} auditor;

/* Tests. */

static LLVMValueRef has_assumption_failed(const auditor *audit) {
  if (!audit->assumption_failed) return sr_bit(audit->shadows.graph, false);
  return LLVMBuildLoad2(audit->builder, LLVMInt1TypeInContext(audit->context),
                        audit->assumption_failed, "");
}

static LLVMValueRef is_violated(auditor *audit, const sr_assertion *claim) {
  LLVMBuilderRef builder = audit->builder;
  LLVMValueRef exempt =
      claim->is_certain ? sr_bit(audit->shadows.graph, false) : has_assumption_failed(audit);
  for (uint32_t i = 0; !claim->is_certain && i < claim->subjects.count; i++)
    exempt =
        sr_build_either(builder, exempt, sr_shadow_poison(&audit->shadows, claim->subjects.at[i]));
  if (claim->given != SR_NONE) {
    LLVMValueRef given = sr_shadow_value(&audit->shadows, claim->given);
    exempt = sr_build_either(builder, exempt,
                             claim->given_truth ? LLVMBuildNot(builder, given, "") : given);
  }
  LLVMValueRef violated = sr_build_violation(&audit->shadows, claim);
  return sr_build_both(builder, violated, LLVMBuildNot(builder, exempt, ""));
}

static void add_assumption_flag(auditor *audit) {
  LLVMBasicBlockRef entry = LLVMGetEntryBasicBlock(audit->function);
  LLVMPositionBuilderBefore(audit->builder, LLVMGetFirstInstruction(entry));
  audit->assumption_failed =
      LLVMBuildAlloca(audit->builder, LLVMInt1TypeInContext(audit->context), "muted");
  LLVMPositionBuilderBefore(audit->builder, sr_block_start(entry));
  LLVMBuildStore(audit->builder, sr_bit(audit->shadows.graph, false), audit->assumption_failed);
}

/* Null if nothing may follow the node. Without shadows, only operations have claims of their own.
 */
static LLVMValueRef place_of(const auditor *audit, const sr_assertion *claim) {
  if (claim->before) return claim->before;
  if (audit->shadows.anchors) return audit->shadows.anchors[claim->node];
  LLVMValueRef value = sr_node_at(audit->shadows.graph, claim->node)->value;
  return LLVMIsAInstruction(value) && !LLVMIsAPHINode(value) ? LLVMGetNextInstruction(value) : NULL;
}

static void add_test(auditor *audit, const sr_assertion *claim) {
  LLVMValueRef before = place_of(audit, claim);
  if (!before) return;
  if (claim->is_assumption && !audit->assumption_failed) add_assumption_flag(audit);
  LLVMPositionBuilderBefore(audit->builder, before);
  LLVMValueRef violated = is_violated(audit, claim);
  if (claim->is_assumption)
    LLVMBuildStore(audit->builder,
                   sr_build_either(audit->builder, has_assumption_failed(audit), violated),
                   audit->assumption_failed);
  else if (!LLVMIsAConstant(violated) || !LLVMIsNull(violated))
    SR_PUSH(audit->arena, audit->alarms, (alarm){claim, violated, before});
}

/* Alarms. */

typedef struct {
  sr_text format;
  SR_VECTOR(LLVMValueRef) arguments;
} message;

static void add_literal(message *out, const char *text, size_t length) {
  for (size_t i = 0; i < length; i++) {
    sr_text_add_bytes(&out->format, &text[i], 1);
    if (text[i] == '%') sr_text_add(&out->format, "%");
  }
}

static void add_position(message *out, LLVMValueRef function, LLVMValueRef origin) {
  bool is_placed = origin && LLVMIsAInstruction(origin) && LLVMGetDebugLocLine(origin);
  if (!is_placed && !LLVMGetSubprogram(function)) return;
  unsigned length = 0;
  const char *file = LLVMGetDebugLocFilename(is_placed ? origin : function, &length);
  add_literal(out, file, length);
  sr_text_add(&out->format, ":");
  sr_text_add_int(&out->format, LLVMGetDebugLocLine(is_placed ? origin : function));
  if (is_placed) {
    sr_text_add(&out->format, ":");
    sr_text_add_int(&out->format, LLVMGetDebugLocColumn(origin));
  }
  sr_text_add(&out->format, ": ");
}

static void add_value(auditor *audit, message *out, sr_id symbol) {
  LLVMBuilderRef builder = audit->builder;
  LLVMValueRef value = sr_symbol_value(&audit->shadows, symbol);
  LLVMTypeRef word = LLVMInt64TypeInContext(audit->context);
  if (LLVMGetTypeKind(LLVMTypeOf(value)) != LLVMIntegerTypeKind) {
    sr_text_add(&out->format, "%.17g");
    value = LLVMBuildFPCast(builder, value, LLVMDoubleTypeInContext(audit->context), "");
  } else if (LLVMGetIntTypeWidth(LLVMTypeOf(value)) > 64) {
    sr_text_add(&out->format, "0x%llx%016llx");
    LLVMValueRef high =
        LLVMBuildLShr(builder, value, LLVMConstInt(LLVMTypeOf(value), 64, false), "");
    SR_PUSH(audit->arena, out->arguments, LLVMBuildTrunc(builder, high, word, ""));
    value = LLVMBuildTrunc(builder, value, word, "");
  } else {
    bool is_signed =
        sr_symbol_reading(symbol) == SR_SIGNED && LLVMGetIntTypeWidth(LLVMTypeOf(value)) > 1;
    sr_text_add(&out->format, is_signed ? "%lld" : "%llu");
    value = LLVMBuildIntCast2(builder, value, word, is_signed, "");
  }
  SR_PUSH(audit->arena, out->arguments, value);
}

static LLVMValueRef global_named(LLVMModuleRef module, const char *name) {
  LLVMValueRef found = LLVMGetNamedFunction(module, name);
  if (!found) found = LLVMGetNamedGlobal(module, name);
  if (!found) found = LLVMGetNamedGlobalAlias(module, name, strlen(name));
  return found ? found : LLVMGetNamedGlobalIFunc(module, name, strlen(name));
}

/* The C library's function, or null if the program has given its name to something of its own. A
 * static one is renamed, since no other file knows its name. */
static LLVMValueRef find_libc(const auditor *audit, const char *name, LLVMTypeRef type) {
  LLVMModuleRef module = LLVMGetGlobalParent(audit->function);
  LLVMValueRef found = global_named(module, name);
  if (found && sr_is_local(found)) {
    const char *other = SR_JOIN(audit->arena, name, ".static");
    LLVMSetValueName2(found, other, strlen(other));
    found = NULL;
  }
  if (!found) return LLVMAddFunction(module, name, type);
  bool is_elsewhere =
      LLVMIsDeclaration(found) || LLVMGetLinkage(found) == LLVMAvailableExternallyLinkage;
  return LLVMIsAFunction(found) && is_elsewhere && LLVMGlobalGetValueType(found) == type ? found
                                                                                         : NULL;
}

static LLVMAttributeRef mark_attribute(const auditor *audit) {
  return LLVMCreateStringAttribute(audit->context, mark, sizeof mark - 1, "", 0);
}

static void print_alarm(auditor *audit, const sr_assertion *claim) {
  enum { STANDARD_ERROR = 2 };
  LLVMTypeRef parameters[] = {LLVMInt32TypeInContext(audit->context),
                              LLVMPointerTypeInContext(audit->context, 0)};
  LLVMTypeRef type =
      LLVMFunctionType(parameters[0], parameters, SR_COUNT(parameters), /*IsVarArg=*/true);
  LLVMValueRef print = find_libc(audit, "dprintf", type);
  if (!print) return;
  message out = {.format = {.arena = audit->arena}};
  SR_PUSH(audit->arena, out.arguments, LLVMConstInt(parameters[0], STANDARD_ERROR, false));
  SR_PUSH(audit->arena, out.arguments, NULL); /* the format, once it is complete */
  add_position(&out, audit->function, claim->origin);
  size_t length;
  const char *name = LLVMGetValueName2(audit->function, &length);
  sr_text_add(&out.format, "symrange: audit failed in ");
  add_literal(&out, name, length);
  sr_text_add(&out.format, ": expected ");
  add_literal(&out, claim->text, strlen(claim->text));
  for (uint32_t i = 0; i < claim->shown.count; i++) {
    sr_text_add(&out.format, i ? ", " : "; found ");
    add_literal(&out, claim->shown.at[i].name, strlen(claim->shown.at[i].name));
    sr_text_add(&out.format, " = ");
    add_value(audit, &out, claim->shown.at[i].symbol);
  }
  sr_text_add(&out.format, "\n");
  LLVMValueRef format = LLVMBuildGlobalString(audit->builder, sr_text_string(&out.format), "audit");
  out.arguments.at[1] = LLVMBuildPointerCast(audit->builder, format, parameters[1], "");
  LLVMBuildCall2(audit->builder, type, print, out.arguments.at, out.arguments.count, "");
}

static LLVMBasicBlockRef add_abort_block(const auditor *audit) {
  LLVMBasicBlockRef end = LLVMAppendBasicBlockInContext(audit->context, audit->function, "alarm");
  LLVMPositionBuilderAtEnd(audit->builder, end);
  LLVMTypeRef nothing = LLVMFunctionType(LLVMVoidTypeInContext(audit->context), NULL, 0, false);
  LLVMValueRef stop = find_libc(audit, "abort", nothing);
  if (!stop) stop = find_libc(audit, "llvm.trap", nothing);
  LLVMAddCallSiteAttribute(LLVMBuildCall2(audit->builder, nothing, stop, NULL, 0, ""),
                           LLVMAttributeFunctionIndex, mark_attribute(audit));
  LLVMBuildUnreachable(audit->builder);
  return end;
}

/* A split moves the rest of its block, so going backward moves each instruction once. */
static void add_alarms(auditor *audit) {
  if (!audit->alarms.count) return;
  sr_map last = {0};
  sr_id *earlier = SR_NEW(audit->arena, sr_id, audit->alarms.count);
  for (sr_id i = 0; i < audit->alarms.count; i++) {
    uint64_t key = sr_pointer_key(audit->alarms.at[i].before);
    earlier[i] = sr_map_get(&last, key);
    sr_map_put(audit->arena, &last, key, i);
  }
  sr_ids order = {0};
  for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(audit->function); block;
       block = LLVMGetNextBasicBlock(block))
    for (LLVMValueRef at = LLVMGetLastInstruction(block); at; at = LLVMGetPreviousInstruction(at))
      for (sr_id i = sr_map_get(&last, sr_pointer_key(at)); i != SR_NONE; i = earlier[i])
        SR_PUSH(audit->arena, order, i);
  LLVMBasicBlockRef end = add_abort_block(audit);
  for (uint32_t i = 0; i < order.count; i++) {
    const alarm *next = &audit->alarms.at[order.at[i]];
    LLVMValueRef dead_end = sr_llvm_add_dead_end(next->violated, next->before);
    LLVMPositionBuilderBefore(audit->builder, dead_end);
    print_alarm(audit, next->claim);
    LLVMBuildBr(audit->builder, end);
    LLVMMoveBasicBlockBefore(LLVMGetInstructionParent(dead_end), end);
    LLVMInstructionEraseFromParent(dead_end);
  }
}

static unsigned attribute_kind(const char *name) {
  return LLVMGetEnumAttributeKindForName(name, strlen(name));
}

/* The function now prints, and may not return. */
static void forget_attributes(LLVMValueRef function) {
  static const char *const names[] = {"memory", "willreturn", "nofree", "nosync", "speculatable"};
  for (size_t i = 0; i < SR_COUNT(names); i++)
    LLVMRemoveEnumAttributeAtIndex(function, LLVMAttributeFunctionIndex, attribute_kind(names[i]));
}

/* Later passes would take far longer over the assertions than over the code, and would delete those
 * that they believe. */
static void stop_optimising(const auditor *audit) {
  static const char *const dropped[] = {"optsize", "minsize", "optdebug"};
  static const char *const added[] = {"optnone", "noinline"};
  if (sr_llvm_function_has(audit->function, "alwaysinline")) return;
  for (size_t i = 0; i < SR_COUNT(dropped); i++)
    LLVMRemoveEnumAttributeAtIndex(audit->function, LLVMAttributeFunctionIndex,
                                   attribute_kind(dropped[i]));
  for (size_t i = 0; i < SR_COUNT(added); i++)
    LLVMAddAttributeAtIndex(audit->function, LLVMAttributeFunctionIndex,
                            LLVMCreateEnumAttribute(audit->context, attribute_kind(added[i]), 0));
}

/* The nodes whose shadows the claims read. */
static sr_ids maybe_poison_subjects(sr_arena *arena, const sr_assertions *claims) {
  sr_ids nodes = {0};
  for (uint32_t i = 0; i < claims->count; i++)
    for (uint32_t j = 0; !claims->at[i].is_certain && j < claims->at[i].subjects.count; j++)
      SR_PUSH(arena, nodes, claims->at[i].subjects.at[j]);
  return nodes;
}

bool sr_is_audited(LLVMValueRef function) {
  return LLVMGetStringAttributeAtIndex(function, LLVMAttributeFunctionIndex, mark, sizeof mark - 1);
}

/* Whether a claim would only repeat an assertion that an earlier audit made. */
static bool is_asserted(const sr_assertion *claim) {
  if (!claim->before || !LLVMIsABranchInst(claim->before)) return false;
  for (unsigned i = 0; i < LLVMGetNumSuccessors(claim->before); i++) {
    LLVMValueRef call = sr_failure_call(claim->before, i);
    if (call &&
        LLVMGetCallSiteStringAttribute(call, LLVMAttributeFunctionIndex, mark, sizeof mark - 1))
      return true;
  }
  return false;
}

static bool is_tested(const sr_assertion *claim, sr_audit_depth depth) {
  return depth == SR_AUDIT_EVERYTHING || (claim->is_certain && !is_asserted(claim));
}

static void remark_unaudited(LLVMValueRef function) {
  sr_remark_part part = {NULL, "not audited: the function is naked or a coroutine, or has asm goto "
                               "or funclets"};
  if (sr_wants_remarks(function))
    sr_emit_plain_remark(SR_REMARK_MISSED, "NotAudited", function, &part, 1);
}

bool sr_audit(sr_analysis *analysis, const sr_edits *edits, sr_audit_depth depth) {
  LLVMValueRef function = analysis->graph->function;
  bool everything = depth == SR_AUDIT_EVERYTHING;
  if (sr_is_audited(function)) return false;
  if (!sr_can_add_shadows(function)) {
    if (everything) remark_unaudited(function);
    return false;
  }
  sr_assertions claims = sr_list_assertions(analysis, edits, everything);
  auditor audit = {.arena = &analysis->arena, .function = function};
  audit.context = LLVMGetTypeContext(LLVMTypeOf(function));
  audit.builder = LLVMCreateBuilderInContext(audit.context);
  audit.shadows = (sr_shadows){.graph = analysis->graph, .builder = audit.builder};
  if (everything) {
    sr_add_shadows(&audit.shadows, maybe_poison_subjects(audit.arena, &claims));
    LLVMAddAttributeAtIndex(function, LLVMAttributeFunctionIndex, mark_attribute(&audit));
  }
  /* Assumptions go first, so that the other claims find their flag set. */
  for (uint32_t i = 0; i < claims.count; i++)
    if (claims.at[i].is_assumption && is_tested(&claims.at[i], depth))
      add_test(&audit, &claims.at[i]);
  for (uint32_t i = 0; i < claims.count; i++)
    if (!claims.at[i].is_assumption && is_tested(&claims.at[i], depth))
      add_test(&audit, &claims.at[i]);
  add_alarms(&audit);
  if (audit.alarms.count) forget_attributes(function);
  if (audit.alarms.count && everything) stop_optimising(&audit);
  LLVMDisposeBuilder(audit.builder);
  return everything || audit.alarms.count;
}
