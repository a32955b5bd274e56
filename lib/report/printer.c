#include "report/printer.h"

#include "analysis/prover/prover.h"
#include "analysis/prover/relations.h"
#include "analysis/ranges/ranges.h"

#include <math.h>

static const sr_node *node_of(const sr_analysis *analysis, sr_id version) {
  return sr_node_at(analysis->graph, sr_version_node(analysis->essa, version));
}

/* Uses. */

/* The version of each operand of each reachable instruction. This makes their forward sigmas. */
static sr_ids used_versions(sr_analysis *analysis) {
  const sr_graph *graph = analysis->graph;
  sr_ids versions = {0};
  for (uint32_t i = 0; i < graph->cfg.order.count; i++) {
    sr_id block = graph->cfg.order.at[i];
    for (LLVMValueRef at = LLVMGetFirstInstruction(graph->blocks[block].ref); at;
         at = LLVMGetNextInstruction(at))
      for (int j = 0, end = LLVMGetNumOperands(at); j < end; j++) {
        LLVMValueRef value = LLVMGetOperand(at, j);
        if (LLVMIsAConstant(value) || LLVMValueIsBasicBlock(value) ||
            LLVMGetTypeKind(LLVMTypeOf(value)) == LLVMStructTypeKind)
          continue;
        sr_id node = sr_node_of(graph, value);
        sr_id from = LLVMIsAPHINode(at) ? sr_block_of(graph, LLVMGetIncomingBlock(at, j)) : block;
        if (node == SR_NONE || graph->cfg.rank[from] == SR_NONE) continue;
        sr_id point =
            LLVMIsAPHINode(at) ? sr_edge_point(graph, from, block) : sr_point_before(graph, at);
        sr_id version = sr_version_at(analysis->essa, node, point);
        SR_PUSH(&analysis->arena, versions, version);
      }
  }
  return versions;
}

/* An end in the outer half of its type is no better than the type's own. */
static unsigned known_ends(const sr_node *node, const sr_range *range) {
  if (node->is_float) return !isinf(range->real.lo) + !isinf(range->real.hi);
  sr_int far = sr_pow2(node->width) / 4;
  const sr_int *lo = range->integer.lo;
  const sr_int *hi = range->integer.hi;
  unsigned ends = (lo[SR_SIGNED] > -far) + (hi[SR_SIGNED] < far);
  return ends || hi[SR_UNSIGNED] >= 3 * far ? ends : 1;
}

sr_use_counts sr_count_uses(sr_analysis *analysis) {
  sr_use_counts counts = {0};
  uint32_t *by_ends[] = {&counts.total, &counts.half_open, &counts.bounded};
  sr_ids versions = used_versions(analysis);
  for (uint32_t i = 0; i < versions.count; i++) {
    const sr_node *node = node_of(analysis, versions.at[i]);
    if (node->is_pointer || node->width == 1) continue;
    const sr_range *range = sr_range_of(analysis, versions.at[i]);
    bool is_exact = node->is_float ? range->real.lo >= range->real.hi && !range->real.nan
                                   : range->integer.lo[0] >= range->integer.hi[0];
    ++*(is_exact ? &counts.exact : by_ends[known_ends(node, range)]);
  }
  return counts;
}

/* The listing. */

typedef struct {
  sr_text *text;
  sr_analysis *analysis;
  const sr_graph *graph;
  sr_names *names;
  sr_ids *sigmas;     /* by fact */
  sr_ids *facts;      /* by the block that they leave */
  sr_ids *invariants; /* by loop */
} listing;

static bool is_listed(const sr_node *node) {
  return node->value && (LLVMIsAArgument(node->value) || LLVMIsAInstruction(node->value));
}

static void add_label(sr_text *text, sr_names *names, const sr_graph *graph, sr_id id) {
  const sr_node *node = sr_node_at(graph, id);
  if (!is_listed(node)) {
    sr_text_add(text, sr_node_name(names, id, SR_SIGNED));
    return;
  }
  sr_text_add(text, sr_ir_name(names, node->value));
  if (node->in_pair) sr_text_add(text, id == sr_node_of(graph, node->value) ? ".0" : ".1");
  const char *variable = sr_variable_name(names, id);
  if (!variable) return;
  sr_text_add(text, " (");
  sr_text_add(text, variable);
  sr_text_add(text, ")");
}

static void print_version(const listing *out, const char *indent, sr_id version) {
  if (!is_listed(node_of(out->analysis, version))) return;
  sr_names_start_sentence(out->names);
  sr_text_add(out->text, indent);
  add_label(out->text, out->names, out->graph, sr_version_node(out->analysis->essa, version));
  sr_text_add(out->text, ": ");
  sr_add_version_text(out->text, out->analysis, out->names, version);
  sr_text_add(out->text, "\n");
}

static void print_fact(const listing *out, sr_id id) {
  const sr_fact *fact = &out->graph->facts.at[id];
  const sr_fact *parent = &out->graph->facts.at[fact->parent];
  if (parent->origin != fact->origin || parent->to != fact->to) {
    sr_text_add(out->text, fact->to == SR_NONE ? "  after an assume" : "  on the edge to ");
    if (fact->to != SR_NONE)
      sr_text_add(out->text,
                  sr_ir_name(out->names, LLVMBasicBlockAsValue(out->graph->blocks[fact->to].ref)));
    sr_text_add(out->text, ":\n");
  }
  for (uint32_t i = 0; i < out->sigmas[id].count; i++)
    print_version(out, "    sigma ", out->sigmas[id].at[i]);
}

/* Whether a polynomial has the unsigned reading of a value that may be negative. */
static bool needs_unsigned(sr_analysis *analysis, sr_poly p, sr_id point) {
  SR_EACH_SYMBOL(symbol, p) {
    if (sr_counted_loop(analysis->graph, symbol) == SR_NONE && !sr_symbol_reading(symbol) &&
        sr_interval_at(analysis, sr_symbol_node(symbol), point)->lo[SR_SIGNED] < 0)
      return true;
  }
  return false;
}

static void print_block(const listing *out, sr_id id) {
  const sr_graph *graph = out->graph;
  const sr_block *block = &graph->blocks[id];
  sr_text_add(out->text, sr_ir_name(out->names, LLVMBasicBlockAsValue(block->ref)));
  sr_text_add(out->text, ":\n");
  for (sr_id node = id ? block->first_node : 0; node < block->node_end; node++)
    print_version(out, "  ", node);
  sr_id loop = sr_loop_headed_by(&graph->loops, id);
  for (uint32_t i = 0; loop != SR_NONE && i < out->invariants[loop].count; i++) {
    sr_poly p = sr_relation_at(out->analysis, out->invariants[loop].at[i])->poly;
    sr_names_start_sentence(out->names);
    sr_text_add(out->text, "  invariant ");
    sr_text_add(out->text, sr_inequality_text(out->names, p));
    if (needs_unsigned(out->analysis, p, block->entry_point)) sr_text_add(out->text, ", unsigned");
    sr_text_add(out->text, "\n");
  }
  for (uint32_t i = 0; i < out->facts[id].count; i++) print_fact(out, out->facts[id].at[i]);
}

static void sort_out(listing *out) {
  sr_analysis *analysis = out->analysis;
  const sr_graph *graph = out->graph;
  sr_arena *arena = &analysis->arena;
  out->sigmas = SR_NEW(arena, sr_ids, graph->facts.count);
  out->facts = SR_NEW(arena, sr_ids, graph->cfg.count);
  out->invariants = SR_NEW(arena, sr_ids, graph->loops.count);
  used_versions(analysis);
  for (sr_id version = graph->nodes.count; version < sr_version_count(analysis->essa); version++) {
    const sr_sigma *sigma = sr_sigma_of(analysis->essa, version);
    if (sigma->kind != SR_SIGMA_MENTION && sr_has_place(analysis->essa, sigma))
      SR_PUSH(arena, out->sigmas[sigma->fact], version);
  }
  for (sr_id fact = 1; fact < graph->facts.count; fact++)
    SR_PUSH(arena, out->facts[graph->facts.at[fact].from], fact);
  sr_find_all_invariants(analysis);
  for (sr_id id = 0; id < sr_relation_count(analysis); id++) {
    const sr_relation *relation = sr_relation_at(analysis, id);
    if (relation->holds && relation->loop != SR_NONE)
      SR_PUSH(arena, out->invariants[relation->loop], id);
  }
}

static void add_count(sr_text *text, const char *before, uint32_t count) {
  sr_text_add(text, before);
  sr_text_add_int(text, count);
}

void sr_print_ranges(sr_text *text, sr_analysis *analysis) {
  const sr_graph *graph = analysis->graph;
  listing out = {.text = text, .analysis = analysis, .graph = graph, .names = sr_names_new(graph)};
  sr_names_prefer_ir(out.names);
  sort_out(&out);
  sr_text_add(text, "Ranges of ");
  sr_text_add(text, sr_ir_name(out.names, graph->function));
  sr_text_add(text, "\n");
  for (sr_id block = 0; block < graph->cfg.count; block++)
    if (graph->cfg.rank[block] != SR_NONE) print_block(&out, block);
  sr_use_counts uses = sr_count_uses(analysis);
  add_count(text, "uses: exact ", uses.exact);
  add_count(text, ", bounded ", uses.bounded);
  add_count(text, ", half-open ", uses.half_open);
  add_count(text, ", total ", uses.total);
  sr_text_add(text, "\n");
  if (analysis->out_of_budget)
    sr_text_add(text, "the step budget ran out, so some ranges are wider; budget=N raises it\n");
}

/* The drawing. */

static void add_quoted(sr_text *text, const char *string) {
  sr_text_add(text, "\"");
  for (; *string; string++) {
    if (*string == '"' || *string == '\\' || *string == '\n') sr_text_add(text, "\\");
    sr_text_add_bytes(text, *string == '\n' ? "n" : string, 1);
  }
  sr_text_add(text, "\"");
}

static bool is_drawn(const sr_analysis *analysis, sr_id version) {
  const sr_sigma *sigma = sr_sigma_of(analysis->essa, version);
  return sigma ? sr_has_place(analysis->essa, sigma)
               : node_of(analysis, version)->op != SR_CONSTANT;
}

static void draw_version(sr_text *text, sr_analysis *analysis, sr_names *names, sr_id version) {
  bool is_sigma = sr_sigma_of(analysis->essa, version);
  sr_text label = {.arena = text->arena};
  sr_names_start_sentence(names);
  if (is_sigma) sr_text_add(&label, "sigma ");
  add_label(&label, names, analysis->graph, sr_version_node(analysis->essa, version));
  sr_text_add(&label, "\n");
  sr_add_version_text(&label, analysis, names, version);
  add_count(text, "  v", version);
  sr_text_add(text, is_sigma ? " [style=rounded, label=" : " [label=");
  add_quoted(text, sr_text_string(&label));
  sr_text_add(text, "];\n");
  sr_span inputs = sr_transfer_inputs(analysis, &analysis->arena, version);
  for (uint32_t i = 0; i < inputs.count; i++) {
    if (!is_drawn(analysis, inputs.at[i])) continue;
    add_count(text, "  v", inputs.at[i]);
    add_count(text, " -> v", version);
    sr_text_add(text, is_sigma && i ? " [style=dashed];\n" : ";\n");
  }
}

void sr_draw_essa(sr_text *text, sr_analysis *analysis) {
  sr_names *names = sr_names_new(analysis->graph);
  sr_names_prefer_ir(names);
  used_versions(analysis);
  sr_text_add(text, "digraph ");
  add_quoted(text, sr_ir_name(names, analysis->graph->function));
  sr_text_add(text, " {\n  node [shape=box];\n");
  for (sr_id version = 0; version < sr_version_count(analysis->essa); version++)
    if (is_drawn(analysis, version)) draw_version(text, analysis, names, version);
  sr_text_add(text, "}\n");
}
