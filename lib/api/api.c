#include "symrange/symrange.h"

#include "analysis/prover/prover.h"
#include "analysis/ranges/ranges.h"
#include "bridge/bridge.h"
#include "report/notation.h"
#include "support/limits.h"

#include <llvm/Config/llvm-config.h>
#include <stdlib.h>

struct sr_function {
  LLVMValueRef function;
  int64_t budget;
  sr_analysis *analysis; /* null until a question needs it */
  sr_names *names;
};

const char *sr_status_text(sr_status status) {
  static const char *const texts[] = {
      [SR_OK] = "no error",
      [SR_ERROR_NULL] = "an argument is null",
      [SR_ERROR_ARGUMENT] = "the budget or the signedness is out of range",
      [SR_ERROR_LLVM_VERSION] = "the library was built for another major version of LLVM",
      [SR_ERROR_NO_BODY] = "not a function with a body",
      [SR_ERROR_POINT] = "the point is a phi, or is not an instruction of the function",
      [SR_ERROR_UNREACHABLE] = "no path from the entry reaches the point",
      [SR_ERROR_FOREIGN_VALUE] = "the value is not a literal and does not belong to the function",
      [SR_ERROR_NOT_DOMINATING] = "the value is not computed on every path to the point",
      [SR_ERROR_TYPE] = "the value's type is not modelled, or does not suit the question",
      [SR_ERROR_STALE] = "the function was edited; call sr_invalidate",
  };
  return (size_t)status < SR_COUNT(texts) ? texts[status] : "not a status";
}

const char *sr_version(void) { return SYMRANGE_VERSION; }

sr_status sr_analyze(LLVMValueRef function, int64_t budget, sr_function **handle) {
  unsigned major = 0;
  LLVMGetVersion(&major, NULL, NULL);
  if (major != LLVM_VERSION_MAJOR) return SR_ERROR_LLVM_VERSION;
  if (!function || !handle) return SR_ERROR_NULL;
  if (budget < 0 || budget > SR_MAX_BUDGET) return SR_ERROR_ARGUMENT;
  if (!LLVMIsAFunction(function) || !LLVMGetFirstBasicBlock(function)) return SR_ERROR_NO_BODY;
  *handle = malloc(sizeof **handle);
  if (!*handle) abort();
  **handle = (sr_function){.function = function, .budget = budget ? budget : SR_DEFAULT_BUDGET};
  return SR_OK;
}

void sr_invalidate(sr_function *handle) {
  if (!handle || !handle->analysis) return;
  sr_analysis_free(handle->analysis);
  handle->analysis = NULL;
}

void sr_release(sr_function *handle) {
  sr_invalidate(handle);
  free(handle);
}

bool sr_ran_out_of_budget(const sr_function *handle) {
  return handle && handle->analysis && handle->analysis->out_of_budget;
}

/* Checking a question. */

typedef struct {
  sr_analysis *analysis;
  LLVMValueRef before;
  sr_id block, point;
} place;

static LLVMValueRef owner_of(LLVMValueRef value) {
  if (LLVMIsAArgument(value)) return LLVMGetParamParent(value);
  LLVMBasicBlockRef block = LLVMIsAInstruction(value) ? LLVMGetInstructionParent(value) : NULL;
  return block ? LLVMGetBasicBlockParent(block) : NULL;
}

/* A client may ask without end, so each question brings the steps for a few queries. */
static sr_status find_place(sr_function *handle, LLVMValueRef before, place *at) {
  if (!handle || !before) return SR_ERROR_NULL;
  if (!LLVMIsAInstruction(before) || LLVMIsAPHINode(before) || owner_of(before) != handle->function)
    return SR_ERROR_POINT;
  if (!handle->analysis) {
    handle->analysis = sr_analysis_new(handle->function, handle->budget);
    handle->names = sr_names_new(handle->analysis->graph);
    sr_names_prefer_ir(handle->names);
  }
  sr_analysis *analysis = handle->analysis;
  analysis->steps = (int64_t)sr_max(analysis->steps, sr_mul(SR_FUNCTION_BUDGETS, handle->budget));
  sr_id block = sr_block_of(analysis->graph, LLVMGetInstructionParent(before));
  if (block == SR_NONE) return SR_ERROR_STALE;
  if (analysis->graph->cfg.rank[block] == SR_NONE) return SR_ERROR_UNREACHABLE;
  *at = (place){analysis, before, block, sr_point_before(analysis->graph, before)};
  return SR_OK;
}

static bool is_modelled(const sr_graph *graph, LLVMTypeRef type) {
  switch (LLVMGetTypeKind(type)) {
  case LLVMIntegerTypeKind: return LLVMGetIntTypeWidth(type) <= SR_MAX_WIDTH;
  case LLVMPointerTypeKind: return graph->address_width && !LLVMGetPointerAddressSpace(type);
  case LLVMFloatTypeKind:
  case LLVMDoubleTypeKind: return graph->ieee_floats;
  default: return false;
  }
}

static bool is_computed_before(const place *at, LLVMValueRef value, sr_id home) {
  const sr_graph *graph = at->analysis->graph;
  sr_id node = sr_node_of(graph, value);
  if (node != SR_NONE && sr_may_have_unwound(graph, sr_node_at(graph, node), at->block))
    return false;
  if (home != at->block) return sr_dominates(&graph->dominators, home, at->block);
  for (LLVMValueRef next = value; (next = LLVMGetNextInstruction(next));)
    if (next == at->before) return true;
  return false;
}

/* A literal needs no node, and gets SR_NONE. */
static sr_status find_node(const place *at, LLVMValueRef value, sr_id *node) {
  const sr_graph *graph = at->analysis->graph;
  if (!value) return SR_ERROR_NULL;
  if (!is_modelled(graph, LLVMTypeOf(value))) return SR_ERROR_TYPE;
  *node = SR_NONE;
  if (LLVMIsAConstantInt(value) || LLVMIsAConstantFP(value) || LLVMIsAConstantPointerNull(value))
    return SR_OK;
  if (owner_of(value) != graph->function) return SR_ERROR_FOREIGN_VALUE;
  if (LLVMIsAInstruction(value)) {
    sr_id home = sr_block_of(graph, LLVMGetInstructionParent(value));
    if (home == SR_NONE) return SR_ERROR_STALE;
    if (!is_computed_before(at, value, home)) return SR_ERROR_NOT_DOMINATING;
  }
  *node = sr_node_of(graph, value);
  return *node == SR_NONE ? SR_ERROR_STALE : SR_OK;
}

static bool is_float(LLVMValueRef value) {
  LLVMTypeKind kind = LLVMGetTypeKind(LLVMTypeOf(value));
  return kind == LLVMFloatTypeKind || kind == LLVMDoubleTypeKind;
}

/* Ranges. */

typedef struct {
  sr_node type;
  sr_range range;
  sr_id version; /* SR_NONE for a literal */
} answer;

static answer literal(const sr_graph *graph, LLVMValueRef value) {
  answer found = {.type = {.is_float = is_float(value)}, .version = SR_NONE};
  LLVMTypeRef type = LLVMTypeOf(value);
  if (found.type.is_float) {
    LLVMBool inexact;
    found.type.width = LLVMGetTypeKind(type) == LLVMFloatTypeKind ? 32 : 64;
    found.range.real = sr_real_constant(found.type.width, LLVMConstRealGetDouble(value, &inexact));
  } else {
    bool is_number = LLVMIsAConstantInt(value);
    found.type.width = is_number ? LLVMGetIntTypeWidth(type) : graph->address_width;
    found.range.integer =
        sr_interval_constant(found.type.width, is_number ? sr_llvm_constant(value) : 0);
  }
  return found;
}

static sr_status find_range(sr_function *handle, LLVMValueRef value, LLVMValueRef before,
                            const void *result, answer *found) {
  place at;
  sr_id node;
  sr_status status = result ? find_place(handle, before, &at) : SR_ERROR_NULL;
  if (status == SR_OK) status = find_node(&at, value, &node);
  if (status != SR_OK) return status;
  if (node == SR_NONE) {
    *found = literal(at.analysis->graph, value);
    return SR_OK;
  }
  sr_id version = sr_version_at(at.analysis->essa, node, at.point);
  *found =
      (answer){*sr_node_at(at.analysis->graph, node), *sr_range_of(at.analysis, version), version};
  return SR_OK;
}

sr_status sr_integer_range_at(sr_function *handle, LLVMValueRef value, LLVMValueRef before,
                              sr_integer_range *range) {
  answer found;
  sr_status status = find_range(handle, value, before, range, &found);
  if (status != SR_OK) return status;
  if (found.type.is_float || found.type.width > 64) return SR_ERROR_TYPE;
  const sr_interval *set = &found.range.integer;
  *range = (sr_integer_range){.is_empty = true};
  if (!sr_interval_is_empty(set))
    *range = (sr_integer_range){(uint64_t)set->lo[SR_UNSIGNED], (uint64_t)set->hi[SR_UNSIGNED],
                                (int64_t)set->lo[SR_SIGNED], (int64_t)set->hi[SR_SIGNED], false};
  return SR_OK;
}

sr_status sr_float_range_at(sr_function *handle, LLVMValueRef value, LLVMValueRef before,
                            sr_float_range *range) {
  answer found;
  sr_status status = find_range(handle, value, before, range, &found);
  if (status != SR_OK) return status;
  if (!found.type.is_float) return SR_ERROR_TYPE;
  *range = (sr_float_range){found.range.real.lo, found.range.real.hi, found.range.real.nan};
  return SR_OK;
}

sr_status sr_describe_at(sr_function *handle, LLVMValueRef value, LLVMValueRef before,
                         const char **text) {
  answer found;
  sr_status status = find_range(handle, value, before, text, &found);
  if (status != SR_OK) return status;
  sr_text words = {.arena = &handle->analysis->arena};
  sr_names_start_sentence(handle->names);
  if (found.version == SR_NONE)
    sr_add_range_text(&words, &found.type, &found.range);
  else
    sr_add_version_text(&words, handle->analysis, handle->names, found.version);
  *text = sr_text_string(&words);
  return SR_OK;
}

/* Comparisons. */

typedef struct {
  place at;
  sr_arena arena;
  sr_reading reading;
  sr_poly gap; /* right - left */
  sr_ids nodes;
} comparison;

static sr_status add_product(comparison *ask, const sr_product *product, int sign) {
  sr_poly p = sr_poly_constant(product->coefficient);
  for (unsigned i = 0; i < SR_PRODUCT_FACTORS; i++) {
    LLVMValueRef value = product->factors[i];
    if (!value) continue;
    sr_id node;
    sr_status status = is_float(value) ? SR_ERROR_TYPE : find_node(&ask->at, value, &node);
    if (status != SR_OK) return status;
    if (node == SR_NONE) {
      answer number = literal(ask->at.analysis->graph, value);
      p = sr_poly_scale(&ask->arena, number.range.integer.lo[ask->reading], p);
    } else {
      SR_PUSH(&ask->arena, ask->nodes, node);
      p = sr_poly_mul(&ask->arena, p, sr_poly_symbol(&ask->arena, sr_symbol(node, ask->reading)));
    }
  }
  ask->gap = sr_poly_add_scaled(&ask->arena, ask->gap, sign, p);
  return SR_OK;
}

/* Whether the gap cannot have this sign. */
static bool excludes(comparison *ask, int sign) {
  sr_poly sides[2] = {ask->gap, sr_poly_scale(&ask->arena, -1, ask->gap)};
  sr_goal goal = {.kind = SR_GOAL_POLY, .point = ask->at.point};
  goal.defined = (sr_span){ask->nodes.at, ask->nodes.count};
  goal.poly = sign ? sides[sign > 0] : sr_poly_constant(-1);
  goal.assumed = sides;
  goal.assumed_count = sign ? 0 : 2;
  if (!ask->gap.count) return (ask->gap.constant > 0) - (ask->gap.constant < 0) != sign;
  if (sr_prove(ask->at.analysis, &goal, SR_BY_INDUCTION, NULL)) return true;
  for (unsigned i = 0; !sign && i < 2; i++) { /* the cheaper tiers ignore what is assumed */
    goal.poly = sr_poly_offset(sides[i], -1);
    goal.assumed_count = 0;
    if (sr_prove(ask->at.analysis, &goal, SR_BY_INDUCTION, NULL)) return true;
  }
  return false;
}

sr_status sr_compare_expressions_at(sr_function *handle, sr_expression left, sr_expression right,
                                    sr_signedness signedness, LLVMValueRef before,
                                    sr_order *order) {
  if (!order || (left.count && !left.products) || (right.count && !right.products))
    return SR_ERROR_NULL;
  if (signedness != SR_AS_SIGNED && signedness != SR_AS_UNSIGNED) return SR_ERROR_ARGUMENT;
  comparison ask = {.reading = signedness == SR_AS_SIGNED ? SR_SIGNED : SR_UNSIGNED};
  sr_status status = find_place(handle, before, &ask.at);
  for (size_t i = 0; status == SR_OK && i < left.count; i++)
    status = add_product(&ask, &left.products[i], -1);
  for (size_t i = 0; status == SR_OK && i < right.count; i++)
    status = add_product(&ask, &right.products[i], 1);
  unsigned possible = SR_ORDER_UNKNOWN;
  for (int sign = 1; status == SR_OK && sr_poly_is_known(ask.gap) && sign >= -1; sign--)
    if (excludes(&ask, sign)) possible &= ~(1U << (1 - sign));
  if (status == SR_OK) *order = (sr_order)possible;
  sr_arena_free(&ask.arena);
  return status;
}

sr_status sr_compare_at(sr_function *handle, LLVMValueRef left, LLVMValueRef right,
                        sr_signedness signedness, LLVMValueRef before, sr_order *order) {
  if (!left || !right) return SR_ERROR_NULL;
  sr_product sides[] = {{1, {left}}, {1, {right}}};
  return sr_compare_expressions_at(handle, (sr_expression){&sides[0], 1},
                                   (sr_expression){&sides[1], 1}, signedness, before, order);
}
