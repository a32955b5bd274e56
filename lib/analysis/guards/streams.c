#include "analysis/guards/streams.h"

typedef struct {
  sr_region *region;
  sr_polys *needs;
  unsigned width, depth;
} closing;

static sr_poly form_of(closing in, sr_id node, sr_reading reading);

/* Of a loop inside the region's. Its form starts from values that come before it. */
static bool is_inner_phi(const sr_region *region, sr_id id) {
  const sr_graph *graph = region->analysis->graph;
  const sr_node *node = sr_node_at(graph, id);
  return node->op == SR_PHI && node->operand_count == 2 && sr_is_in_region(region, id) &&
         sr_loop_headed_by(&graph->loops, node->block) == sr_inner_loop(region);
}

/* Extensions inside one another in an address. Each recurses, and adds two needs. */
enum { MAX_EXTENSIONS = 3 };

/* A narrower value was extended, and equals its form only where that fits its type. */
static sr_poly close_symbol(void *context, sr_id symbol) {
  const closing *in = context;
  sr_arena *arena = &in->region->analysis->arena;
  if (!sr_is_node_symbol(in->region->analysis->graph, symbol)) return sr_poly_symbol(arena, symbol);
  sr_id id = sr_symbol_node(symbol);
  sr_reading reading = sr_symbol_reading(symbol);
  unsigned width = sr_node_at(in->region->analysis->graph, id)->width;
  if (sr_is_fixed(in->region, id, SR_NONE)) return sr_poly_symbol(arena, symbol);
  if (width >= in->width && is_inner_phi(in->region, id))
    return sr_poly_map(arena, sr_closed_form(in->region, id, reading), close_symbol, context);
  if (width >= in->width)
    return sr_is_entered_phi(in->region, id) ? sr_closed_form(in->region, id, reading)
                                             : sr_poly_unknown();
  if (in->depth == MAX_EXTENSIONS) return sr_poly_unknown();
  sr_poly form = form_of((closing){in->region, in->needs, width, in->depth + 1}, id, reading);
  SR_PUSH(arena, *in->needs, sr_poly_offset(form, -sr_type_min(width, reading)));
  SR_PUSH(arena, *in->needs,
          sr_poly_sub(arena, sr_poly_constant(sr_type_max(width, reading)), form));
  return form;
}

/* What an address, or a part of one, is congruent to, in terms of the counter. */
static sr_poly form_of(closing in, sr_id node, sr_reading reading) {
  return sr_poly_map(&in.region->analysis->arena, sr_defined_residue(in.region, node, reading),
                     close_symbol, &in);
}

/* The pointer that an address is derived from, if the guard has it; else SR_NONE. */
static sr_id base_of(sr_region *region, sr_id id) {
  const sr_graph *graph = region->analysis->graph;
  while (!sr_precedes_region(region, id) &&
         (sr_node_at(graph, id)->op == SR_ADD || is_inner_phi(region, id)))
    id = is_inner_phi(region, id) ? sr_first_input(graph, sr_node_at(graph, id))
                                  : sr_node_at(graph, id)->operands[0];
  const sr_node *node = sr_node_at(graph, id);
  bool is_at_hand = sr_precedes_region(region, id) || sr_is_entered_phi(region, id) ||
                    (node->op == SR_LOAD && sr_is_fixed(region, id, SR_NONE));
  return node->is_pointer && is_at_hand ? id : SR_NONE;
}

/* In bytes: four fields of the widest type. A scan of a sparser stream would read mostly holes. */
enum { MAX_STRIDE = 32 };

bool sr_find_stream(sr_region *region, LLVMValueRef access, sr_stream *stream, sr_polys *needs) {
  const sr_graph *graph = region->analysis->graph;
  sr_arena *arena = graph->arena;
  LLVMModuleRef module = LLVMGetGlobalParent(graph->function);
  bool is_store = LLVMIsAStoreInst(access);
  sr_id address = sr_node_of(graph, LLVMGetOperand(access, is_store ? 1 : 0));
  sr_id base = address == SR_NONE ? SR_NONE : base_of(region, address);
  if (base == SR_NONE) return false;
  closing in = {region, needs, graph->address_width, 0};
  sr_id counter = sr_counter_symbol(graph, region->loop);
  sr_poly form = form_of(in, address, SR_UNSIGNED);
  sr_poly inner_stride = sr_poly_constant(0);
  if (sr_is_scanned_nest(region)) {
    sr_id inner_counter = sr_counter_symbol(graph, sr_inner_loop(region));
    inner_stride = sr_poly_cofactor(arena, form, inner_counter);
    form = sr_poly_substitute(arena, form, inner_counter, sr_poly_constant(0));
    /* After the inner loop, an access sees only the last of its counts. */
    if (sr_poly_is_constant(inner_stride) && inner_stride.constant &&
        graph->loops.innermost[sr_block_of(graph, LLVMGetInstructionParent(access))] ==
            region->loop)
      return false;
    /* The iteration before the stretch must have had these addresses too. */
    sr_poly before = sr_poly_offset(sr_poly_symbol(arena, counter), -1);
    for (uint32_t i = 0, end = needs->count; i < end; i++) {
      sr_poly earlier = sr_poly_substitute(arena, needs->at[i], counter, before);
      SR_PUSH(arena, *needs, earlier);
    }
  }
  sr_poly stride = sr_poly_cofactor(arena, form, counter);
  sr_poly start = sr_poly_substitute(arena, form, counter, sr_poly_constant(0));
  sr_poly origin =
      sr_poly_substitute(arena, form_of(in, base, SR_UNSIGNED), counter, sr_poly_constant(0));
  LLVMValueRef object = sr_llvm_underlying_object(sr_node_at(graph, base)->value);
  *stream = (sr_stream){
      .access = access,
      .block = sr_block_of(graph, LLVMGetInstructionParent(access)),
      .start = start,
      .base = base,
      .offset = sr_poly_sub(arena, start, origin),
      .stride = stride.constant,
      .inner_stride = inner_stride.constant,
      .size = sr_llvm_store_size(module, LLVMTypeOf(is_store ? LLVMGetOperand(access, 0) : access)),
      .object = sr_llvm_object_size(object) ? object : NULL};
  return sr_poly_is_constant(inner_stride) && sr_abs(inner_stride.constant) <= MAX_STRIDE &&
         sr_poly_is_constant(stride) && sr_abs(stride.constant) <= MAX_STRIDE &&
         sr_poly_is_known(stream->offset) && stream->size &&
         sr_can_compute(region->machine, start, graph->address_width) &&
         sr_can_compute(region->machine, stream->offset, graph->address_width);
}

/* The store's address less the load's lies in [least, most], for each pair of iterations in which
 * the store comes first. They overlap if that can be in (-store's size, load's size). */
static sr_gap gap_between(const sr_graph *graph, const sr_scan *scan, const sr_stream *store,
                          const sr_stream *load) {
  sr_arena *arena = graph->arena;
  sr_poly span = sr_poly_symbol(arena, sr_span_symbol(graph));
  sr_poly first = sr_poly_sub(arena, store->start, load->start);
  sr_poly least = first;
  sr_poly most = first;
  if (store->stride == load->stride && !scan->is_nest) {
    sr_poly *nearest = store->stride > 0 ? &most : &least;
    sr_poly *farthest = store->stride > 0 ? &least : &most;
    *nearest = sr_poly_offset(first, load < store ? -store->stride : 0);
    *farthest = sr_poly_add_scaled(arena, first, -store->stride, span);
  } else {
    least =
        sr_poly_add_scaled(arena, first, sr_min(store->stride, 0) - sr_max(load->stride, 0), span);
    most =
        sr_poly_add_scaled(arena, first, sr_max(store->stride, 0) - sr_min(load->stride, 0), span);
  }
  least = sr_poly_add_scaled(arena, least,
                             sr_min(store->inner_stride, 0) - sr_max(load->inner_stride, 0),
                             scan->inner_last);
  most = sr_poly_add_scaled(arena, most,
                            sr_max(store->inner_stride, 0) - sr_min(load->inner_stride, 0),
                            scan->inner_last);
  return (sr_gap){
      .distance = sr_poly_offset(most, store->size - 1),
      .extent = sr_poly_offset(sr_poly_sub(arena, most, least), store->size + load->size - 2)};
}

static bool may_hit(const sr_region *region, const sr_stream *store, const sr_stream *load) {
  sr_read read = {LLVMGetOperand(load->access, 0), 0, load->access, .in_scope = false};
  bool is_in_place = load < store && store->stride == load->stride &&
                     sr_poly_equal(store->start, load->start) &&
                     sr_max(store->size, load->size) <= sr_abs(store->stride);
  return (sr_is_scanned_nest(region) || !is_in_place) &&
         sr_llvm_may_write(region->host, store->access, read);
}

static sr_limits span_limits(void *context, sr_id symbol) {
  (void)symbol;
  return (sr_limits){0, ((const sr_scan *)context)->longest_block - 1};
}

typedef enum { NEVER_OVERLAP, MAY_OVERLAP, NEEDS_TEST } overlap;

/* Two streams at a known distance need no test: no block of them overlaps, or one may. */
static overlap overlap_of(sr_scan *scan, const sr_stream *store, const sr_stream *load, sr_gap gap,
                          const sr_graph *graph) {
  if (scan->is_nest || !sr_poly_same_terms(store->start, load->start)) return NEEDS_TEST;
  sr_limits distance = sr_poly_limits(gap.distance, span_limits, scan);
  sr_limits excess =
      sr_poly_limits(sr_poly_sub(graph->arena, gap.distance, gap.extent), span_limits, scan);
  bool is_near = sr_max(-excess.lo, distance.hi) < sr_pow2(graph->address_width - 1);
  return is_near && (distance.hi < 0 || excess.lo > 0) ? NEVER_OVERLAP : MAY_OVERLAP;
}

/* Each pair of a store and a scanned load may cost a test in each block. */
enum { MAX_GAPS = 12 };

bool sr_find_gaps(const sr_region *region, sr_scan *scan) {
  const sr_graph *graph = region->analysis->graph;
  for (uint32_t i = 0; i < scan->streams.count; i++)
    for (uint32_t j = 0; LLVMIsAStoreInst(scan->streams.at[i].access) && j < scan->streams.count;
         j++) {
      const sr_stream *store = &scan->streams.at[i];
      const sr_stream *load = &scan->streams.at[j];
      if (!load->is_scanned || !may_hit(region, store, load)) continue;
      sr_gap gap = gap_between(graph, scan, store, load);
      gap.later = i > j ? i : j;
      overlap outcome = overlap_of(scan, store, load, gap, graph);
      if (outcome == MAY_OVERLAP || !sr_poly_is_known(gap.distance) ||
          !sr_poly_is_known(gap.extent) || scan->gaps.count == MAX_GAPS)
        return false;
      if (outcome == NEEDS_TEST) SR_PUSH(graph->arena, scan->gaps, gap);
    }
  return true;
}
