/* A check is very busy at a point if every path from there reaches it, or fails an earlier check.
 * Where one check's success leads only to the next, all of them are very busy at the first, so a
 * guard there asks for nothing that a successful run would not have. If it fails, a copy of the run
 * does the checks one by one, and so fails the same one after the same effects. */
#include "transform/runs.h"

#include "analysis/guards/tidy.h"
#include "report/guards.h"

typedef struct {
  sr_region region;
  sr_guard guard;
} run;

/* The block that only a passed check leads to, if it ends in a check too; else SR_NONE. */
static sr_id next_in_run(const sr_graph *graph, const sr_check *check) {
  sr_id next = sr_block_of(graph, LLVMGetSuccessor(check->branch, !check->passes_if));
  sr_check following;
  bool continues = graph->cfg.predecessors[next].count == 1 &&
                   sr_check_at(graph, next, &following) &&
                   graph->loops.innermost[next] == graph->loops.innermost[check->block];
  return continues ? next : SR_NONE;
}

static sr_ids chain_from(const sr_graph *graph, sr_id block, bool *taken) {
  sr_ids chain = {0};
  sr_check check;
  while (block != SR_NONE && !taken[block] && sr_check_at(graph, block, &check) &&
         !sr_is_slow_check(check.branch)) {
    taken[block] = true;
    SR_PUSH(graph->arena, chain, block);
    block = next_in_run(graph, &check);
  }
  return chain;
}

/* A guard for the longest start of `blocks` whose checks it settles, all but a few. */
static run *cover_run(sr_analysis *analysis, sr_host *host, sr_span blocks) {
  run *own = SR_NEW(&analysis->arena, run, 1);
  own->region = sr_run_region(analysis, host, blocks);
  own->guard = sr_guard_new(&own->region);
  uint32_t length;
  do {
    length = 0;
    for (uint32_t i = 0; i < blocks.count && i - length < (length ? SR_MAX_RUN_GAP : 1); i++) {
      sr_check check;
      sr_check_at(analysis->graph, blocks.at[i], &check);
      if (sr_guard_cover(&own->guard, &check) > 0) length = i + 1;
    }
  } while (!sr_guard_finish(&own->guard));
  own->region.blocks.count = length;
  return own;
}

/* The loads that the fast copy does without, each with the instruction or so that uses it. */
static unsigned reloads(const sr_region *region) {
  unsigned saved = 0;
  for (uint32_t i = 0; i < region->loads.count; i++)
    saved += region->loads.at[i].stores.count ? 2 : 0;
  return saved;
}

static bool pays(run *own, unsigned size) {
  unsigned checks = own->region.settled_checks.count;
  return checks >= SR_MIN_RUN_CHECKS && size <= checks * SR_MAX_RUN_SIZE_PER_CHECK &&
         sr_can_fork(&own->region) && sr_tidy_guard(&own->guard) &&
         sr_guard_cost(&own->guard) < checks * (SR_CHECK_COST - 1) + reloads(&own->region);
}

static void plan_chain(sr_analysis *analysis, sr_host *host, sr_ids chain, int64_t *allowance,
                       sr_guards *guards) {
  for (uint32_t first = 0; *allowance > 0 && first + SR_MIN_RUN_CHECKS <= chain.count;) {
    sr_span blocks = {chain.at + first, (uint32_t)sr_min(chain.count - first, SR_MAX_RUN_CHECKS)};
    run *own = cover_run(analysis, host, blocks);
    uint32_t length = own->region.blocks.count;
    unsigned size =
        length ? sr_code_size(analysis->graph, (sr_span){blocks.at + 1, length - 1}) : 0;
    first += length ? length : 1;
    if (!pays(own, size)) continue;
    *allowance -= size + sr_guard_cost(&own->guard);
    sr_remark_guard(&own->guard);
    SR_PUSH(&analysis->arena, *guards, &own->guard);
  }
}

sr_guards sr_plan_run_guards(sr_analysis *analysis, sr_host *host, int64_t *allowance) {
  const sr_graph *graph = analysis->graph;
  bool *taken = SR_NEW(&analysis->arena, bool, graph->cfg.count);
  sr_guards guards = {0};
  for (uint32_t i = 0; i < graph->cfg.order.count; i++) {
    sr_ids chain = chain_from(graph, graph->cfg.order.at[i], taken);
    if (chain.count >= SR_MIN_RUN_CHECKS &&
        sr_llvm_frequency(host, graph->blocks[chain.at[0]].ref) * 100 >= SR_MIN_RUN_PERCENT)
      plan_chain(analysis, host, chain, allowance, &guards);
  }
  return guards;
}
