#include "report/guards.h"

#include "report/kinds.h"
#include "report/names.h"
#include "report/positions.h"
#include "report/remarks.h"
#include "support/text.h"

typedef struct {
  const sr_graph *graph;
  sr_names *names;
  SR_VECTOR(const char *) clauses;
} sentence;

/* A trip count is shown as its loop's counter, which it is the last value of. A stretch's tests
 * are shown as they are in any one iteration. */
static sr_poly as_counter(void *context, sr_id symbol) {
  const sr_graph *graph = ((const sentence *)context)->graph;
  if (symbol == sr_span_symbol(graph)) return sr_poly_constant(0);
  if (symbol > sr_span_symbol(graph)) symbol = sr_entered_symbol(graph, symbol);
  sr_id loop = sr_loop_of_trip_symbol(graph, symbol);
  return sr_poly_symbol(graph->arena, loop == SR_NONE ? symbol : sr_counter_symbol(graph, loop));
}

static const char *test_text(sentence *say, sr_poly p) {
  sr_id only = p.count == 1 && sr_poly_is_linear(p) ? p.terms[0].monomial.factors[0] : SR_NONE;
  if (only < 2 * say->graph->nodes.count &&
      sr_node_at(say->graph, sr_symbol_node(only))->width == 1)
    return sr_condition_text(say->names, sr_symbol_node(only), p.terms[0].coefficient > 0);
  return sr_inequality_text(say->names, sr_poly_map(say->graph->arena, p, as_counter, say));
}

static const char *tests_text(sentence *say, const sr_polys *tests) {
  const char *text = tests->count ? "" : "true";
  for (uint32_t i = 0; i < tests->count; i++)
    text = SR_JOIN(say->graph->arena, text, i ? " && " : "", test_text(say, tests->at[i]));
  return text;
}

/* Tests that differ only in what is not shown are said once. */
static void add_clause(sentence *say, const char *text) {
  for (uint32_t i = 0; i < say->clauses.count; i++)
    if (!strcmp(say->clauses.at[i], text)) return;
  SR_PUSH(say->graph->arena, say->clauses, text);
}

static const char *box_text(sentence *say, sr_box box, bool avoids_least) {
  sr_arena *arena = say->graph->arena;
  sr_poly value = as_counter(say, box.symbol);
  const char *name = sr_poly_text(say->names, value);
  const char *bits = sr_int_text(arena, box.bits);
  sr_id symbol = sr_poly_next_symbol(value, &(uint32_t){0});
  bool is_signed = sr_is_node_symbol(say->graph, symbol) && sr_symbol_reading(symbol) == SR_SIGNED;
  if (is_signed && !avoids_least) return SR_JOIN(arena, "|", name, "| < 2^", bits);
  if (strpbrk(name, "&|^?<")) name = SR_JOIN(arena, "(", name, ")");
  return SR_JOIN(arena, name, avoids_least ? " != -2^" : " < 2^", bits);
}

/* What a reader can act on comes first, and the bounds that only keep the tests exact come last. */
static const char *guard_text(const sr_guard *guard, const sr_scan *scan) {
  const sr_graph *graph = guard->lifter.region->analysis->graph;
  sr_arena *arena = graph->arena;
  sentence say = {.graph = graph, .names = sr_names_new(graph)};
  sr_names_start_sentence(say.names);
  for (uint32_t i = 0; i < guard->lifter.left.count; i++) {
    sr_poly p = sr_poly_map(arena, guard->lifter.left.at[i], as_counter, &say);
    if (p.count) add_clause(&say, test_text(&say, p));
  }
  for (uint32_t i = 0; i < guard->choices.count; i++) {
    const char *first = tests_text(&say, &guard->choices.at[i].sides[0]);
    add_clause(&say, SR_JOIN(arena, "(", first, " || ",
                             tests_text(&say, &guard->choices.at[i].sides[1]), ")"));
  }
  for (uint32_t i = 0; scan && i < scan->streams.count; i++) {
    const sr_input *bound = scan->streams.at[i].bound;
    if (!bound) continue;
    sr_box box = {sr_symbol(bound->node, bound->reading), bound->bits};
    add_clause(&say, SR_JOIN(arena, "each ", box_text(&say, box, bound->avoids_least)));
  }
  for (uint32_t i = 0; scan && i < scan->orders.count; i++)
    add_clause(&say, SR_JOIN(arena, "each ",
                             sr_condition_text(say.names, scan->orders.at[i].test,
                                               scan->orders.at[i].truth)));
  for (uint32_t i = 0; i < guard->boxes.count; i++)
    if (guard->boxes.at[i].symbol != sr_span_symbol(graph))
      add_clause(&say, box_text(&say, guard->boxes.at[i], false));
  const char *text = say.clauses.count ? "" : "true";
  for (uint32_t i = 0; i < say.clauses.count; i++)
    text = SR_JOIN(arena, text, i ? " && " : "", say.clauses.at[i]);
  return text;
}

/* The branch that closes a loop is at the line of its head. */
static LLVMValueRef latch_of(const sr_graph *graph, sr_id loop) {
  return LLVMGetBasicBlockTerminator(graph->blocks[sr_latch_of(graph, loop)].ref);
}

static void remark_moved(const sr_region *region, sr_id block, sr_remark_part guard) {
  const sr_graph *graph = region->analysis->graph;
  sr_arena *arena = graph->arena;
  LLVMValueRef branch = LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
  sr_check check;
  const char *kind = "other";
  if (sr_check_at(graph, block, &check))
    kind = sr_check_kind(graph, check.failure, sr_branch_position(arena, branch, check.failure),
                         check.condition);
  const char *fate =
      region->loop == SR_NONE ? "check merged into one guard: " : "check moved before the loop: ";
  sr_remark_part parts[] = {{NULL, SR_JOIN(arena, sr_kind_prefix(arena, kind), fate)},
                            guard,
                            SR_END_OF_MESSAGE,
                            {"Kind", kind}};
  sr_emit_remark(region->analysis, &(sr_remark){SR_REMARK_PASSED, "CheckMoved", branch, NULL, NULL},
                 parts, SR_COUNT(parts));
}

void sr_remark_guard(const sr_guard *guard, const sr_scan *scan) {
  const sr_region *region = guard->lifter.region;
  const sr_graph *graph = region->analysis->graph;
  if (!sr_wants_remarks(graph->function)) return;
  sr_remark_part parts[] = {{NULL, region->is_stretch ? "loop versioned: the fast copy runs while "
                                                      : "loop versioned: the fast copy runs if "},
                            {"Guard", guard_text(guard, scan)}};
  if (region->loop != SR_NONE)
    sr_emit_remark(
        region->analysis,
        &(sr_remark){SR_REMARK_PASSED, "LoopVersioned", latch_of(graph, region->loop), NULL, NULL},
        parts, SR_COUNT(parts));
  for (uint32_t i = 0; i < region->settled_checks.count; i++)
    remark_moved(region, region->settled_checks.at[i], parts[1]);
}

void sr_remark_no_guard(sr_analysis *analysis, sr_id loop, sr_refusal refusal) {
  static const char *const causes[] = {
      [SR_NO_BOUNDS] = "no test before the loop would settle its checks",
      [SR_NOT_WORTH_IT] = "a guard would cost more than it saves",
      [SR_NOT_COPYABLE] = "it has code that may not be copied",
      [SR_COLD] = "it seems to run seldom, and its function is large",
      [SR_COLD_IN_PROFILE] = "the profile shows that it seldom runs",
      [SR_TOO_LARGE] = "a copy would make the function too large",
  };
  const sr_graph *graph = analysis->graph;
  if (!sr_wants_remarks(graph->function)) return;
  sr_remark_part parts[4] = {{NULL, "loop not versioned: "}, {"Cause", causes[refusal.cause]}};
  bool has_obstacle = refusal.cause == SR_NO_BOUNDS && refusal.obstacle != SR_NONE;
  if (has_obstacle) {
    parts[2] = (sr_remark_part){NULL, "; no useful bound on "};
    parts[3] =
        (sr_remark_part){"Value", sr_node_name(sr_names_new(graph), refusal.obstacle, SR_SIGNED)};
  }
  sr_emit_remark(
      analysis,
      &(sr_remark){SR_REMARK_MISSED, "LoopNotVersioned", latch_of(graph, loop), NULL, NULL}, parts,
      has_obstacle ? 4 : 2);
}
