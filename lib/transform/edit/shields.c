/* Before, in a loop that stores:            After:
 *
 * fail:                                     fail:
 *   call void @llvm.trap()                    call void asm "", ""()
 *   unreachable                               call void @llvm.trap()
 *                                             unreachable
 *
 * LLVM takes four liberties that a check often stands in the way of. Each has its shield:
 *
 *   indvars moves a trap ahead of its loop's stores     an empty asm before the trap, as above
 *   a store is dead though a trap may follow it         the same, but it clobbers memory
 *   a load is carried across a wait for another thread  such an asm before the wait
 *   `dereferenceable` is trusted after a free           the attribute is dropped
 *
 * An empty asm does nothing and emits no code, and dropping an attribute only forgets a fact. So a
 * shield too many can cost an optimisation, but never changes what the program does. */
#include "transform/edit/shields.h"

#include "bridge/regions.h"
#include "ir/calls.h"
#include "ir/checks.h"
#include "ir/effects.h"

enum {
  /* Loads in one nest that a wait is compared with. With more, it is shielded regardless. */
  MAX_COMPARED_LOADS = 64,
  /* Loops in a nest of which LLVM is asked whether it could move the traps already. Those of a
   * larger one are shielded regardless. */
  MAX_COUNTED_NEST = 16,
  /* Values looked at to see whether a test is on the elements of an array. Past that, it
   * is taken not to be, and its trap is shielded. */
  MAX_TEST_SEARCH = 48,
  /* Uses of a store's address that are searched for another store. With more, it is taken to have
   * one. */
  MAX_ADDRESS_USES = 200,
};

static LLVMValueRef first_of(const sr_graph *graph, sr_id block) {
  return LLVMGetFirstInstruction(graph->blocks[block].ref);
}

static LLVMValueRef end_of(const sr_graph *graph, sr_id block) {
  return LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
}

static unsigned attribute_kind(const char *name) {
  return LLVMGetEnumAttributeKindForName(name, strlen(name));
}

/* An asm that does not clobber memory claims the memory behind its arguments, of which it has none,
 * and so leaves the function's inferred effects as they are. */
typedef enum { TOUCHES_NOTHING, CLOBBERS_MEMORY } asm_effect;

/* Returns whether the call had no such asm yet. */
static bool put_asm_before(LLVMValueRef call, asm_effect effect) {
  bool clobbers = effect == CLOBBERS_MEMORY;
  static const char *const attributes[] = {"nounwind", "willreturn", "nofree", "nosync"};
  LLVMValueRef before = LLVMGetPreviousInstruction(call);
  if (before && sr_is_empty_asm(before)) {
    if (!clobbers || !sr_llvm_call_has(before, "memory")) return false;
    LLVMInstructionEraseFromParent(before);
  }
  LLVMContextRef context = LLVMGetTypeContext(LLVMTypeOf(call));
  LLVMTypeRef type = LLVMFunctionType(LLVMVoidTypeInContext(context), NULL, 0, false);
  const char *constraints = clobbers ? "~{memory}" : "";
  LLVMValueRef text =
      LLVMGetInlineAsm(type, "", 0, constraints, strlen(constraints), /*HasSideEffects=*/clobbers,
                       /*IsAlignStack=*/false, LLVMInlineAsmDialectATT, /*CanThrow=*/false);
  LLVMBuilderRef builder = LLVMCreateBuilderInContext(context);
  LLVMPositionBuilderBefore(builder, call);
  LLVMValueRef shield = LLVMBuildCall2(builder, type, text, NULL, 0, "");
  LLVMDisposeBuilder(builder);
  for (size_t i = 0; i < SR_COUNT(attributes); i++)
    LLVMAddCallSiteAttribute(shield, LLVMAttributeFunctionIndex,
                             LLVMCreateEnumAttribute(context, attribute_kind(attributes[i]), 0));
  if (!clobbers) sr_llvm_limit_to_arguments(shield);
  return true;
}

/* What indvars asks of a loop. */
typedef struct {
  bool stores, calls, other_failures;
} loop_traits;

static void add_traits(const sr_graph *graph, sr_id block, loop_traits *traits) {
  for (LLVMValueRef at = first_of(graph, block); at; at = LLVMGetNextInstruction(at)) {
    if (!sr_llvm_writes_memory(at)) continue;
    traits->stores |= LLVMIsAStoreInst(at) || LLVMIsAMemIntrinsic(at);
    traits->calls |= sr_is_call(at) && !LLVMIsAIntrinsicInst(at);
  }
  LLVMValueRef end = end_of(graph, block);
  for (unsigned i = 0, count = LLVMGetNumSuccessors(end); count > 1 && i < count; i++) {
    LLVMValueRef failure = sr_failure_call(end, i);
    traits->other_failures |= failure && !sr_llvm_touches_only_hidden_memory(failure);
  }
}

/* By loop. Each has those of the loops inside it too, which may yet be unrolled. */
static const loop_traits *find_traits(const sr_graph *graph) {
  loop_traits *traits = SR_NEW(graph->arena, loop_traits, graph->loops.count);
  for (sr_id block = 0; block < graph->cfg.count; block++)
    if (graph->loops.innermost[block] != SR_NONE)
      add_traits(graph, block, &traits[graph->loops.innermost[block]]);
  for (sr_id loop = graph->loops.count; loop-- > 0;) {
    sr_id parent = graph->loops.at[loop].parent;
    if (parent == SR_NONE) continue;
    traits[parent].stores |= traits[loop].stores;
    traits[parent].calls |= traits[loop].calls;
    traits[parent].other_failures |= traits[loop].other_failures;
  }
  return traits;
}

/* Whether a value is computed from a load whose address steps with the loop; or, `in_address`, is
 * such an address. A part of a condition may be about to go, and so does not count. */
static bool varies_with_data(const sr_graph *graph, sr_id loop, LLVMValueRef value, bool in_address,
                             int *steps) {
  if (--*steps < 0 || !LLVMIsAInstruction(value)) return false;
  sr_id block = sr_block_of(graph, LLVMGetInstructionParent(value));
  if (!sr_loop_contains(&graph->loops, loop, block)) return false;
  if (LLVMIsAPHINode(value)) return in_address && block == graph->loops.at[loop].header;
  in_address |= LLVMIsALoadInst(value) != NULL;
  bool is_bit = LLVMTypeOf(value) == LLVMInt1TypeInContext(LLVMGetTypeContext(LLVMTypeOf(value)));
  bool joins_conditions =
      is_bit && LLVMIsABinaryOperator(value) && !LLVMIsAConstant(LLVMGetOperand(value, 1));
  if (joins_conditions || LLVMIsASelectInst(value)) return false;
  for (int i = 0, count = LLVMGetNumOperands(value); i < count; i++)
    if (varies_with_data(graph, loop, LLVMGetOperand(value, i), in_address, steps)) return true;
  return false;
}

/* indvars moves only a branch of which it can say in which iteration it leaves. */
static bool may_be_counted(const sr_graph *graph, sr_id loop, LLVMValueRef end) {
  int steps = MAX_TEST_SEARCH;
  return !LLVMIsABranchInst(end) ||
         !varies_with_data(graph, loop, LLVMGetCondition(end), /*in_address=*/false, &steps);
}

/* `folded` is by block: its terminator is about to become a jump. It may be null. */
static bool shield_traps_of(const sr_graph *graph, sr_id loop, const bool *folded) {
  bool changed = false;
  sr_span blocks = graph->loops.at[loop].blocks;
  for (uint32_t i = 0; i < blocks.count && graph->loops.innermost[blocks.at[i]] == loop; i++) {
    if (folded && folded[blocks.at[i]]) continue;
    LLVMValueRef end = end_of(graph, blocks.at[i]);
    for (unsigned j = 0, count = LLVMGetNumSuccessors(end); count > 1 && j < count; j++) {
      LLVMValueRef failure = sr_failure_call(end, j);
      if (failure && sr_llvm_touches_only_hidden_memory(failure) &&
          may_be_counted(graph, loop, end))
        changed |= put_asm_before(failure, TOUCHES_NOTHING);
    }
  }
  return changed;
}

void sr_shield_traps(const sr_graph *graph, sr_host *host, const sr_edits *edits) {
  bool *folded = SR_NEW(graph->arena, bool, graph->cfg.count);
  bool *touched = SR_NEW(graph->arena, bool, graph->loops.count);
  for (uint32_t i = 0; i < edits->count; i++) {
    const sr_edit *edit = &edits->at[i];
    sr_id block = sr_block_of(graph, LLVMGetInstructionParent(edit->target));
    folded[block] |= edit->kind == SR_EDIT_OPERAND && LLVMIsABranchInst(edit->target);
    for (sr_id loop = graph->loops.innermost[block]; loop != SR_NONE && !touched[loop];
         loop = graph->loops.at[loop].parent)
      touched[loop] = true;
  }
  const loop_traits *traits = find_traits(graph);
  for (sr_id loop = 0; loop < graph->loops.count; loop++) {
    if (!touched[loop] || !traits[loop].stores || traits[loop].calls) continue;
    LLVMBasicBlockRef header = graph->blocks[graph->loops.at[loop].header].ref;
    if (traits[loop].other_failures || graph->loops.at[loop].size > MAX_COUNTED_NEST ||
        !sr_llvm_is_countable(host, header))
      shield_traps_of(graph, loop, folded);
  }
}

static bool shield_all_traps(const sr_graph *graph) {
  bool changed = false;
  const loop_traits *traits = find_traits(graph);
  for (sr_id loop = 0; loop < graph->loops.count; loop++)
    if (traits[loop].stores && !traits[loop].calls) changed |= shield_traps_of(graph, loop, NULL);
  return changed;
}

static bool may_be_stored_again(LLVMValueRef store) {
  LLVMValueRef pointer = LLVMGetOperand(store, 1);
  if (LLVMIsAAllocaInst(sr_llvm_underlying_object(pointer))) return false;
  unsigned uses = 0;
  for (LLVMUseRef use = LLVMGetFirstUse(pointer); use; use = LLVMGetNextUse(use)) {
    if (++uses > MAX_ADDRESS_USES) return true;
    LLVMValueRef user = LLVMGetUser(use);
    if (user != store && (LLVMIsAStoreInst(user) || LLVMIsAMemIntrinsic(user)) &&
        sr_function_of(user) == sr_function_of(store))
      return true;
  }
  return false;
}

static bool has_overwritten_store(const sr_graph *graph, sr_id block) {
  for (LLVMValueRef at = first_of(graph, block); at; at = LLVMGetNextInstruction(at))
    if (LLVMIsAStoreInst(at) && may_be_stored_again(at)) return true;
  return false;
}

/* By block: whether some path to its end passes a store that may be overwritten. */
static const bool *find_blocks_after_stores(const sr_graph *graph) {
  bool *is_after = SR_NEW(graph->arena, bool, graph->cfg.count);
  sr_ids pending = {0};
  for (uint32_t i = 0; i < graph->cfg.order.count; i++) {
    sr_id first = graph->cfg.order.at[i];
    if (!is_after[first] && has_overwritten_store(graph, first))
      SR_PUSH(graph->arena, pending, first);
    while (pending.count) {
      sr_id block = SR_POP(pending);
      if (is_after[block]) continue;
      is_after[block] = true;
      sr_span next = graph->cfg.successors[block];
      for (uint32_t j = 0; j < next.count; j++) SR_PUSH(graph->arena, pending, next.at[j]);
    }
  }
  return is_after;
}

static bool shield_stores(const sr_graph *graph) {
  bool changed = false;
  const bool *is_after_store = NULL;
  for (sr_failure_walk walk = {0}; sr_next_failure(graph->function, &walk);) {
    sr_id block = sr_block_of(graph, LLVMGetInstructionParent(walk.terminator));
    if (block == SR_NONE || !sr_llvm_touches_only_hidden_memory(walk.failure)) continue;
    if (!is_after_store) is_after_store = find_blocks_after_stores(graph);
    if (is_after_store[block]) changed |= put_asm_before(walk.failure, CLOBBERS_MEMORY);
  }
  return changed;
}

static bool shield_waits(const sr_graph *graph, sr_host *host, sr_span nest) {
  sr_values loads = {0};
  sr_values waits = {0};
  for (uint32_t i = 0; i < nest.count; i++)
    for (LLVMValueRef at = first_of(graph, nest.at[i]); at; at = LLVMGetNextInstruction(at)) {
      if (LLVMIsALoadInst(at) && sr_is_plain_access(at)) SR_PUSH(graph->arena, loads, at);
      if (sr_is_quiet_wait(at)) SR_PUSH(graph->arena, waits, at);
    }
  bool changed = false;
  for (uint32_t i = 0; i < waits.count; i++) {
    bool is_needed = loads.count > MAX_COMPARED_LOADS;
    for (uint32_t j = 0; j < loads.count && !is_needed; j++)
      is_needed = sr_hides_change(host, waits.at[i], loads.at[j]);
    if (is_needed) changed |= put_asm_before(waits.at[i], CLOBBERS_MEMORY);
  }
  return changed;
}

static void drop_dereferenceable(LLVMValueRef object) {
  static const char *const names[] = {"dereferenceable", "dereferenceable_or_null"};
  for (size_t i = 0; i < SR_COUNT(names); i++) {
    unsigned kind = attribute_kind(names[i]);
    if (LLVMIsAArgument(object)) {
      LLVMAttributeIndex index = sr_parameter_index(object) + 1; /* 0 is the result */
      LLVMRemoveEnumAttributeAtIndex(LLVMGetParamParent(object), index, kind);
    } else if (sr_is_call(object)) {
      LLVMRemoveCallSiteEnumAttribute(object, LLVMAttributeReturnIndex, kind);
      if (LLVMIsAFunction(LLVMGetCalledValue(object)))
        LLVMRemoveEnumAttributeAtIndex(LLVMGetCalledValue(object), LLVMAttributeReturnIndex, kind);
    } else {
      LLVMSetMetadata(object, sr_metadata_kind(object, names[i]), NULL);
    }
  }
}

/* Whether a load in `block` could be moved to a place where its object may be gone. */
static bool may_be_hoisted_too_far(const sr_graph *graph, LLVMValueRef object, sr_id block,
                                   bool from_block) {
  if (from_block && sr_may_be_gone_before(graph, object, block)) return true;
  for (sr_id loop = graph->loops.innermost[block]; loop != SR_NONE;
       loop = graph->loops.at[loop].parent)
    if (sr_may_be_gone_before(graph, object, graph->loops.at[loop].header)) return true;
  return false;
}

static bool shield_loads(const sr_graph *graph, sr_id block, bool from_block) {
  bool changed = false;
  LLVMValueRef asked = NULL;
  for (LLVMValueRef at = first_of(graph, block); at; at = LLVMGetNextInstruction(at)) {
    LLVMValueRef object = sr_promised_object(at);
    if (!object || object == asked) continue;
    asked = object;
    if (!may_be_hoisted_too_far(graph, object, block, from_block)) continue;
    drop_dereferenceable(object);
    changed = true;
  }
  return changed;
}

bool sr_shield(const sr_graph *graph, sr_host *host, unsigned kinds) {
  bool changed = false;
  if (kinds & SR_SHIELD_TRAPS) changed |= shield_all_traps(graph);
  if (kinds & SR_SHIELD_STORES) changed |= shield_stores(graph);
  if (kinds & SR_SHIELD_WAITS)
    for (sr_id loop = 0; loop < graph->loops.count; loop += graph->loops.at[loop].size)
      changed |= shield_waits(graph, host, graph->loops.at[loop].blocks);
  bool all_loads = kinds & SR_SHIELD_ALL_LOADS;
  bool loop_loads = kinds & SR_SHIELD_LOOP_LOADS;
  for (uint32_t i = 0; i < graph->cfg.order.count; i++) {
    sr_id block = graph->cfg.order.at[i];
    if (all_loads || (loop_loads && graph->loops.innermost[block] != SR_NONE))
      changed |= shield_loads(graph, block, /*from_block=*/all_loads);
  }
  return changed;
}

uint32_t sr_count_writers(const sr_graph *graph) {
  bool *goes_on = SR_NEW(graph->arena, bool, graph->cfg.count);
  uint32_t count = 0;
  for (uint32_t i = graph->cfg.order.count; i-- > 0;) {
    sr_id block = graph->cfg.order.at[i];
    sr_span next = graph->cfg.successors[block];
    goes_on[block] =
        graph->loops.innermost[block] != SR_NONE || LLVMIsAReturnInst(end_of(graph, block));
    for (uint32_t j = 0; j < next.count; j++) goes_on[block] |= goes_on[next.at[j]];
    for (LLVMValueRef at = first_of(graph, block); at && goes_on[block];
         at = LLVMGetNextInstruction(at))
      if (sr_llvm_writes_memory(at)) count++;
  }
  return count;
}

uint32_t sr_count_reading_failures(LLVMValueRef function) {
  uint32_t count = 0;
  for (sr_failure_walk walk = {0}; sr_next_failure(function, &walk);)
    if (!sr_llvm_touches_only_hidden_memory(walk.failure)) count++;
  return count;
}
