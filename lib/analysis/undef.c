/* Each value that may bring undef into the function has a bit, which it may share with others. A
 * node has the bits of its operands, and is incoherent if two of them have one in common. */
#include "analysis/undef.h"

#include "analysis/prover/relations.h"
#include "bridge/bridge.h"
#include "ir/calls.h"

typedef uint64_t origins;

/* One bit is kept back, so that no union of origins is `incoherent`. */
enum { ORIGIN_BITS = 63 };
static const origins incoherent = ~(origins)0;

/* Only one input of a phi, and one arm of a select, is used at a time. */
static origins of_operands(const origins *found, const sr_node *node) {
  origins all = 0;
  for (uint32_t i = 0; i < node->operand_count; i++) {
    bool is_arm = node->op == SR_SELECT && i >= sr_first_arm(node);
    origins used_with = is_arm ? found[node->operands[0]] : all;
    if (node->op != SR_PHI && used_with & found[node->operands[i]]) return incoherent;
    all |= found[node->operands[i]];
  }
  return all;
}

static bool is_never_undef(const sr_node *node) {
  LLVMValueRef value = node->value;
  return node->op == SR_CONSTANT ||
         (value && (sr_llvm_is_noundef(value) || LLVMIsAFreezeInst(value) ||
                    LLVMIsAAllocaInst(value) || LLVMIsAGlobalValue(value) || LLVMIsPoison(value)));
}

/* A search's result is bounded by its arguments, as the call saw them. */
static bool searches_with_undef(const sr_graph *graph, const origins *found, const sr_node *node) {
  for (unsigned i = 0; node->search && i < LLVMGetNumArgOperands(node->value); i++) {
    sr_id argument = sr_node_of(graph, LLVMGetOperand(node->value, i));
    if (argument == SR_NONE || found[argument]) return true;
  }
  return false;
}

static origins of_node(const sr_graph *graph, const origins *found, sr_id id) {
  const sr_node *node = sr_node_at(graph, id);
  if (searches_with_undef(graph, found, node)) return incoherent;
  if (is_never_undef(node)) return 0;
  return node->is_imported ? incoherent : of_operands(found, node);
}

/* What comes from other functions was proved there, of uses that agree. */
static void mark_sources(sr_analysis *analysis, origins *found) {
  const sr_graph *graph = analysis->graph;
  for (sr_id id = 0, count = 0; id < graph->nodes.count; id++) {
    const sr_node *node = sr_node_at(graph, id);
    if (!node->operand_count && !is_never_undef(node))
      found[id] = (origins)1 << count++ % ORIGIN_BITS;
  }
  for (sr_id id = 0; id < sr_relation_count(analysis); id++) {
    const sr_relation *relation = sr_relation_at(analysis, id);
    for (uint32_t i = 0; relation->loop == SR_NONE && i < relation->subjects.count; i++)
      if (!is_never_undef(sr_node_at(graph, relation->subjects.at[i])))
        found[relation->subjects.at[i]] = incoherent;
  }
}

/* Passes over the nodes that carry undef round loops; a nest may need one each. */
enum { MAX_UNDEF_PASSES = 8 };

/* Only the inputs of phis come after their users. Once the passes run out, phis get the worst.
 * Null if the budget is spent. */
static const origins *find_origins(sr_analysis *analysis) {
  if (analysis->undef_origins) return analysis->undef_origins;
  const sr_graph *graph = analysis->graph;
  if (!sr_spend(analysis, graph->nodes.count)) return NULL;
  origins *found = SR_NEW(&analysis->arena, origins, graph->nodes.count);
  mark_sources(analysis, found);
  bool changed = true;
  for (unsigned pass = 0; changed; pass++) {
    changed = false;
    for (sr_id id = 0; id < graph->nodes.count; id++) {
      bool gives_up = pass == MAX_UNDEF_PASSES && sr_is_cyclic_phi(analysis->essa, id);
      origins next = found[id] | (gives_up ? incoherent : of_node(graph, found, id));
      changed |= next != found[id];
      found[id] = next;
    }
  }
  return analysis->undef_origins = found;
}

bool sr_is_coherent(sr_analysis *analysis, sr_id node) {
  if (is_never_undef(sr_node_at(analysis->graph, node))) return true;
  const origins *found = find_origins(analysis);
  return found && found[node] != incoherent;
}

bool sr_has_coherent_operands(sr_analysis *analysis, sr_id node) {
  const origins *found = find_origins(analysis);
  return found && of_operands(found, sr_node_at(analysis->graph, node)) != incoherent;
}

/* Instructions between an overflow intrinsic and the branch on its bit, which is nearly always
 * next. */
enum { MAX_TEST_DISTANCE = 16 };

/* Whether the branch that ends a node's block is sure to test it, or its negation. */
static bool is_tested_at_once(const sr_graph *graph, sr_id id) {
  const sr_node *node = sr_node_at(graph, id);
  LLVMValueRef at = LLVMGetNextInstruction(node->value);
  for (unsigned i = 0; !LLVMIsATerminatorInst(at); i++, at = LLVMGetNextInstruction(at)) {
    bool may_stop = LLVMIsAStoreInst(at) || (sr_is_call(at) && sr_llvm_intrinsic_op(at) == SR_CALL);
    if (may_stop || i == MAX_TEST_DISTANCE) return false;
  }
  if (!LLVMIsABranchInst(at) || !LLVMIsConditional(at)) return false;
  sr_id tested = sr_node_of(graph, LLVMGetCondition(at));
  for (unsigned i = 0; tested != SR_NONE && tested != id && i < SR_MAX_CONDITION_DEPTH; i++) {
    sr_id parts[2];
    const sr_node *test = sr_node_at(graph, tested);
    if (test->op != SR_COPY && sr_logic_of(graph, tested, parts) != SR_XOR) return false;
    tested = test->operands[0];
  }
  return tested == id;
}

/* A bit that is clear for some uses and set for others would make its branch undefined. */
bool sr_may_flag_overflow(sr_analysis *analysis, sr_id bit) {
  return is_tested_at_once(analysis->graph, bit) || sr_has_coherent_operands(analysis, bit);
}
