/* The symbols that only guards use. They follow the analysis's own. */
#ifndef SR_ANALYSIS_SYMBOLS_H
#define SR_ANALYSIS_SYMBOLS_H

#include "analysis/analysis.h"

static inline bool sr_is_node_symbol(const sr_graph *graph, sr_id symbol) {
  return symbol < 2 * graph->nodes.count;
}

/* A loop's last counter, where that takes a division. See sr_trips. */
static inline sr_id sr_trip_symbol(const sr_graph *graph, sr_id loop) {
  return sr_symbol_count(graph) + loop;
}

/* The loop that a symbol counts the trips of, or SR_NONE. */
static inline sr_id sr_loop_of_trip_symbol(const sr_graph *graph, sr_id symbol) {
  sr_id loop = symbol - sr_symbol_count(graph);
  return loop < graph->loops.count ? loop : SR_NONE;
}

/* The last counter of a stretch, which is one less than its iterations. The guard chooses it. */
static inline sr_id sr_span_symbol(const sr_graph *graph) {
  return sr_trip_symbol(graph, graph->loops.count);
}

/* Whether a symbol is the span or an entry symbol. */
static inline bool sr_is_stretch_symbol(const sr_graph *graph, sr_id symbol) {
  return symbol >= sr_span_symbol(graph);
}

/* What the symbol of a header's phi is at the start of a stretch. */
static inline sr_id sr_entry_symbol(const sr_graph *graph, sr_id phi_symbol) {
  return sr_span_symbol(graph) + 1 + phi_symbol;
}

/* The phi's symbol that an entry symbol was made from, or SR_NONE. */
static inline sr_id sr_entered_symbol(const sr_graph *graph, sr_id symbol) {
  return symbol > sr_span_symbol(graph) ? symbol - sr_span_symbol(graph) - 1 : SR_NONE;
}

#endif
