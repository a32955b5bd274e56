/* Checks are taken in the order of dominance. For each premise of a check there are three ways to
 * have it: from a screen that is there, from a new one before the loop, or from one at the check.
 * The first two save a test and cost copied code. Both are priced in instructions of code. */
#include "analysis/addresses/screens.h"

#include "bridge/regions.h"
#include "ir/addresses.h"
#include "ir/calls.h"
#include "ir/effects.h"
#include "ir/machine.h"

/* A price that nothing is worth. */
enum { UNAFFORDABLE = 1 << 20 };

typedef struct {
  sr_premise premise;
  sr_id block;
  sr_id previous; /* with the same premise */
  bool is_placed; /* else it is only a check that could be a screen at no cost */
} screen;

typedef struct {
  sr_premises useful;
  int size; /* 0 until it is needed */
  sr_id walk;
} block_notes;

typedef struct {
  sr_addresses addresses;
  const sr_graph *graph;
  sr_host *host;
  sr_screened_block *blocks;
  block_notes *notes;
  SR_VECTOR(screen) screens;
  sr_map latest;  /* screen, by premise */
  sr_map covered; /* the pairs of a screen and a block that only its passing leads to */
  sr_ids path;    /* what the last walk found */
  sr_id walks;
} planner;

/* One way to have a premise. `known` is the screen if it is not new. */
typedef struct {
  sr_id block, known;
  int price;
} source;

/* The instructions of code that it is worth to run one less: outside loops, in a loop that has
 * others inside it, and in an innermost one. */
enum { STRAIGHT_WEIGHT = 2, LOOP_WEIGHT = 6, INNER_LOOP_WEIGHT = 16 };

/* With a profile, a block that runs in fewer of its function's calls than one in this is left. */
enum { RARE = 1000 };

static int weight_of(const planner *plan, sr_id block) {
  const sr_graph *graph = plan->graph;
  LLVMBasicBlockRef ref = graph->blocks[block].ref;
  if (sr_is_slow_check(LLVMGetBasicBlockTerminator(ref))) return 0;
  if (sr_llvm_has_profile(graph->function) && sr_llvm_frequency(plan->host, ref) * RARE < 1)
    return 0;
  sr_id loop = graph->loops.innermost[block];
  if (loop == SR_NONE) return STRAIGHT_WEIGHT;
  return graph->loops.at[loop].size == 1 ? INNER_LOOP_WEIGHT : LOOP_WEIGHT;
}

/* Instructions for a call with its arguments. */
enum { CALL_SIZE = 4 };

/* The logic of a check on addresses moves to the copy, so it is not counted. */
static int instruction_size(LLVMValueRef instruction, bool checks_address) {
  switch (LLVMGetInstructionOpcode(instruction)) {
  case LLVMPHI:
  case LLVMPtrToInt:
  case LLVMGetElementPtr:
  case LLVMExtractValue:
  case LLVMTrunc:
  case LLVMZExt: return 0;
  case LLVMICmp:
  case LLVMAnd:
  case LLVMXor: return checks_address ? 0 : 1;
  case LLVMSwitch: return (int)LLVMGetNumSuccessors(instruction);
  default: return sr_is_call(instruction) && !LLVMIsAIntrinsicInst(instruction) ? CALL_SIZE : 1;
  }
}

static int size_of(const planner *plan, sr_id block) {
  int *size = &plan->notes[block].size;
  LLVMBasicBlockRef ref = plan->graph->blocks[block].ref;
  if (*size) return *size;
  if (!sr_may_copy(ref)) return *size = UNAFFORDABLE;
  for (LLVMValueRef at = LLVMGetFirstInstruction(ref); at; at = LLVMGetNextInstruction(at))
    *size += instruction_size(at, plan->blocks[block].check.branch);
  return *size;
}

static void visit(planner *plan, source from, sr_id block) {
  if (block == from.block || plan->notes[block].walk == plan->walks ||
      sr_map_get(&plan->covered, sr_pair_key(from.known, block)) != SR_NONE)
    return;
  plan->notes[block].walk = plan->walks;
  SR_PUSH(plan->graph->arena, plan->path, block);
}

/* Blocks between a screen and a check that relies on it. They are walked for each premise. */
enum { MAX_PATH_BLOCKS = 200 };

/* Finds the blocks that are yet to be covered on the paths from a screen to a block that it
 * dominates. Returns the code that this would copy. */
static int find_path(planner *plan, source from, sr_id to) {
  plan->path.count = 0;
  plan->walks++;
  int growth = 0;
  visit(plan, from, to);
  for (uint32_t next = 0; next < plan->path.count; next++) {
    sr_id block = plan->path.at[next];
    if (!plan->blocks[block].is_copied) growth += size_of(plan, block);
    sr_span sources = plan->graph->cfg.predecessors[block];
    if (growth >= UNAFFORDABLE || plan->path.count + sources.count > MAX_PATH_BLOCKS)
      return UNAFFORDABLE;
    for (uint32_t i = 0; i < sources.count; i++) visit(plan, from, sources.at[i]);
  }
  return growth;
}

static bool could_use(const planner *plan, sr_id block, sr_premise premise) {
  const sr_premises *useful = &plan->notes[block].useful;
  for (unsigned i = 0; i < useful->count; i++)
    if (sr_premise_key(useful->at[i]) == sr_premise_key(premise)) return true;
  return false;
}

/* Instructions for the jumps to a slow copy and back. */
enum { DETOUR_SIZE = 2 };

/* The checks on the path that are still to come share the price of copying it. */
static source priced(planner *plan, source from, sr_premise premise, sr_id block) {
  const sr_id *order = plan->graph->dominators.first;
  from.price = find_path(plan, from, block);
  if (from.price == UNAFFORDABLE) return from;
  int sharers = 1;
  for (uint32_t i = 0; i < plan->path.count; i++)
    if (order[plan->path.at[i]] > order[block] && could_use(plan, plan->path.at[i], premise))
      sharers++;
  int cost = (int)sr_premise_cost(plan->graph, premise);
  if (from.known == SR_NONE) from.price += cost * (1 + weight_of(plan, from.block));
  if (from.known == SR_NONE || !plan->screens.at[from.known].is_placed)
    from.price += plan->blocks[from.block].screens.count ? 0 : DETOUR_SIZE;
  from.price /= sharers;
  return from;
}

/* A screen that does not dominate this block will dominate no later one. */
static sr_id dominating_screen(planner *plan, sr_premise premise, sr_id block) {
  sr_id id = sr_map_get(&plan->latest, sr_premise_key(premise));
  while (id < plan->screens.count &&
         !sr_dominates(&plan->graph->dominators, plan->screens.at[id].block, block))
    id = plan->screens.at[id].previous;
  if (id != SR_NONE) sr_map_put(plan->graph->arena, &plan->latest, sr_premise_key(premise), id);
  return id;
}

/* A block before the loop around `block` where a premise can be tested, or SR_NONE. Its node may be
 * poison there, so it must have no twins, which need not be. */
static sr_id block_before_loop(const planner *plan, sr_premise premise, sr_id block) {
  const sr_graph *graph = plan->graph;
  const sr_node *node = sr_node_at(graph, premise.node);
  sr_id loop = graph->loops.innermost[block];
  bool may_have_twins =
      node->op == SR_ADD || node->op == SR_MUL || node->op == SR_SHL || node->op == SR_COPY;
  if (loop == SR_NONE || may_have_twins ||
      !sr_is_available(graph, premise.node, graph->loops.at[loop].header))
    return SR_NONE;
  sr_id before = graph->dominators.parent[graph->loops.at[loop].header];
  return LLVMIsABranchInst(LLVMGetBasicBlockTerminator(graph->blocks[before].ref)) ? before
                                                                                   : SR_NONE;
}

static source best_source(planner *plan, sr_premise premise, sr_id block) {
  source best = priced(plan, (source){block, SR_NONE, 0}, premise, block);
  sr_id known = dominating_screen(plan, premise, block);
  source others[2] = {{known == SR_NONE ? SR_NONE : plan->screens.at[known].block, known, 0},
                      {block_before_loop(plan, premise, block), SR_NONE, 0}};
  for (unsigned i = 0; i < 2 && best.price; i++) {
    if (others[i].block == SR_NONE) continue;
    source other = priced(plan, others[i], premise, block);
    if (other.price < best.price) best = other;
  }
  return best;
}

static sr_id add_screen(planner *plan, sr_premise premise, sr_id block) {
  screen made = {premise, block, dominating_screen(plan, premise, block), .is_placed = false};
  SR_PUSH(plan->graph->arena, plan->screens, made);
  sr_map_put(plan->graph->arena, &plan->latest, sr_premise_key(premise), plan->screens.count - 1);
  return plan->screens.count - 1;
}

static void rely_on(planner *plan, source from, sr_premise premise, sr_id block) {
  sr_arena *arena = plan->graph->arena;
  if (from.known == SR_NONE) from.known = add_screen(plan, premise, from.block);
  screen *used = &plan->screens.at[from.known];
  if (!used->is_placed) SR_PUSH(arena, plan->blocks[from.block].screens, used->premise);
  used->is_placed = true;
  find_path(plan, from, block);
  for (uint32_t i = 0; i < plan->path.count; i++) {
    plan->blocks[plan->path.at[i]].is_copied = true;
    sr_map_put(arena, &plan->covered, sr_pair_key(from.known, plan->path.at[i]), 0);
  }
}

static sr_premises chosen(const sr_premises *all, unsigned mask) {
  sr_premises some = {0};
  for (unsigned i = 0; i < all->count; i++)
    if (mask >> i & 1) some.at[some.count++] = all->at[i];
  return some;
}

/* What a check costs with some of its premises, and what they cost. */
static int total_price(const planner *plan, sr_id block, const source *sources, unsigned mask) {
  const sr_premises *useful = &plan->notes[block].useful;
  sr_premises some = chosen(useful, mask);
  int price = weight_of(plan, block) *
              (int)sr_cost_given(&plan->addresses, &plan->blocks[block].check, &some, NULL);
  for (unsigned i = 0; i < useful->count; i++)
    if (mask >> i & 1) price += sources[i].price;
  return price;
}

/* Starts from all the premises and drops those that do not pay, sums first: a base serves more. */
static unsigned choose_premises(const planner *plan, sr_id block, const source *sources) {
  unsigned count = plan->notes[block].useful.count;
  unsigned mask = (1U << count) - 1;
  int price = total_price(plan, block, sources, mask);
  for (unsigned i = 0; i < count; i++) {
    int without = total_price(plan, block, sources, mask & ~(1U << i));
    if (without > price) continue;
    mask &= ~(1U << i);
    price = without;
  }
  return mask && price < total_price(plan, block, sources, 0) ? mask : 0;
}

/* Returns the premises that the check relies on. */
static sr_premises plan_check(planner *plan, sr_id block) {
  const sr_premises *useful = &plan->notes[block].useful;
  const sr_check *check = &plan->blocks[block].check;
  if (!weight_of(plan, block)) return (sr_premises){0};
  source sources[SR_MAX_PREMISES] = {0};
  for (unsigned i = 0; i < useful->count; i++) sources[i] = best_source(plan, useful->at[i], block);
  unsigned mask = choose_premises(plan, block, sources);
  sr_premises taken = chosen(useful, mask);
  unsigned left = sr_cost_given(&plan->addresses, check, &taken, NULL);
  for (unsigned i = 0; i < useful->count; i++) {
    if (mask >> i & 1) {
      rely_on(plan, sources[i], useful->at[i], block);
      continue;
    }
    sr_premises more = chosen(useful, mask | 1U << i);
    unsigned cost = sr_premise_cost(plan->graph, useful->at[i]);
    if (left >= cost && sr_cost_given(&plan->addresses, check, &more, NULL) <= left - cost)
      add_screen(plan, useful->at[i], block);
  }
  return taken;
}

bool sr_is_left_to_screens(const sr_graph *graph, sr_id block) {
  sr_check check;
  return sr_check_at(graph, block, &check) && sr_tests_pointer_arithmetic(graph, check.condition) &&
         sr_has_low_addresses(graph->function);
}

sr_screened_block *sr_plan_screens(sr_analysis *analysis, sr_host *host) {
  const sr_graph *graph = analysis->graph;
  planner plan = {sr_number_addresses(analysis), graph, host,
                  SR_NEW(graph->arena, sr_screened_block, graph->cfg.count),
                  .notes = SR_NEW(graph->arena, block_notes, graph->cfg.count)};
  sr_span order = graph->dominators.order;
  sr_ids checks = {0};
  for (uint32_t i = 0; i < order.count; i++) {
    sr_check check;
    if (!sr_check_at(graph, order.at[i], &check) || check.fails_either_way ||
        !sr_may_test_address(LLVMGetCondition(check.branch)))
      continue;
    plan.blocks[check.block].check = check;
    plan.notes[check.block].useful = sr_useful_premises(&plan.addresses, &check);
    SR_PUSH(graph->arena, checks, check.block);
  }
  sr_premises *taken = SR_NEW(graph->arena, sr_premises, checks.count);
  for (uint32_t i = 0; i < checks.count; i++) taken[i] = plan_check(&plan, checks.at[i]);
  for (uint32_t i = 0; i < checks.count; i++) {
    sr_screened_block *own = &plan.blocks[checks.at[i]];
    for (uint32_t j = 0; j < own->screens.count && taken[i].count < SR_MAX_PREMISES; j++)
      taken[i].at[taken[i].count++] = own->screens.at[j];
    sr_cost_given(&plan.addresses, &own->check, &taken[i], &own->settled);
  }
  return plan.blocks;
}
