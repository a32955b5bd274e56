/* Sets are sorted lists, since few of a large function's values are live at once. */
#include "ir/liveness.h"

#include "flow/dataflow.h"
#include "support/sort.h"

typedef struct {
  const sr_graph *graph;
  sr_liveness result;
  sr_map ids;
  sr_ids homes; /* by value: its block */
  sr_ids *uses; /* by block, phis apart */
  sr_id *seen;  /* by value: the last transfer that met it */
  sr_id transfers;
  SR_VECTOR(uint64_t) found;
} problem;

static void add_use(problem *live, sr_ids *uses, LLVMValueRef value) {
  const sr_graph *graph = live->graph;
  if (LLVMIsAConstant(value) || LLVMValueIsBasicBlock(value) ||
      sr_node_of(graph, value) == SR_NONE ||
      LLVMGetTypeKind(LLVMTypeOf(value)) == LLVMStructTypeKind)
    return;
  sr_id id = sr_map_get(&live->ids, sr_pointer_key(value));
  if (id == SR_NONE) {
    id = live->homes.count;
    sr_map_put(graph->arena, &live->ids, sr_pointer_key(value), id);
    SR_PUSH(graph->arena, live->result.values, value);
    SR_PUSH(graph->arena, live->homes,
            LLVMIsAArgument(value) ? 0 : sr_block_of(graph, LLVMGetInstructionParent(value)));
  }
  SR_PUSH(graph->arena, *uses, id);
}

static void add_uses(problem *live, sr_id block) {
  const sr_graph *graph = live->graph;
  for (LLVMValueRef at = LLVMGetFirstInstruction(graph->blocks[block].ref); at;
       at = LLVMGetNextInstruction(at))
    for (int i = 0, end = LLVMGetNumOperands(at); i < end; i++) {
      sr_ids *uses = &live->uses[block];
      if (LLVMIsAPHINode(at))
        uses = &live->result.phi_uses[sr_block_of(graph, LLVMGetIncomingBlock(at, i))];
      add_use(live, uses, LLVMGetOperand(at, i));
    }
}

static void gather(problem *live, sr_id block, const sr_id *values, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    if (live->homes.at[values[i]] == block || live->seen[values[i]] == live->transfers) continue;
    live->seen[values[i]] = live->transfers;
    SR_PUSH(live->graph->arena, live->found, values[i]);
  }
}

/* in = (uses + the successors' in) - definitions. The sets only grow. */
static bool transfer(void *context, sr_id block) {
  problem *live = context;
  sr_span *live_in = live->result.live_in;
  live->transfers++;
  live->found.count = 0;
  gather(live, block, live->uses[block].at, live->uses[block].count);
  gather(live, block, live->result.phi_uses[block].at, live->result.phi_uses[block].count);
  sr_span successors = live->graph->cfg.successors[block];
  for (uint32_t i = 0; i < successors.count; i++)
    gather(live, block, live_in[successors.at[i]].at, live_in[successors.at[i]].count);
  if (live->found.count == live_in[block].count) return false;
  sr_sort_keys(live->found.at, live->found.count);
  sr_id *ids = SR_NEW(live->graph->arena, sr_id, live->found.count);
  for (uint32_t i = 0; i < live->found.count; i++) ids[i] = (sr_id)live->found.at[i];
  live_in[block] = (sr_span){ids, live->found.count};
  return true;
}

sr_liveness sr_liveness_build(const sr_graph *graph) {
  problem live = {.graph = graph, .uses = SR_NEW(graph->arena, sr_ids, graph->cfg.count)};
  live.result.live_in = SR_NEW(graph->arena, sr_span, graph->cfg.count);
  live.result.phi_uses = SR_NEW(graph->arena, sr_ids, graph->cfg.count);
  for (uint32_t i = 0; i < graph->cfg.order.count; i++) add_uses(&live, graph->cfg.order.at[i]);
  live.seen = SR_NEW(graph->arena, sr_id, live.homes.count);
  sr_dataflow_solve(graph->arena, &graph->cfg, SR_BACKWARD, transfer, &live);
  return live.result;
}
