#include "analysis/prover/relations.h"

struct sr_relations {
  SR_VECTOR(sr_relation) all;
  sr_ids *by_node, *by_counter;
};

sr_id sr_relation_add(sr_analysis *analysis, sr_relation relation) {
  sr_arena *arena = &analysis->arena;
  const sr_graph *graph = analysis->graph;
  if (!analysis->relations) {
    analysis->relations = SR_NEW(arena, struct sr_relations, 1);
    analysis->relations->by_node = SR_NEW(arena, sr_ids, graph->nodes.count);
    analysis->relations->by_counter = SR_NEW(arena, sr_ids, graph->loops.count);
  }
  struct sr_relations *relations = analysis->relations;
  sr_id id = relations->all.count;
  relation.poly = sr_poly_copy(arena, relation.poly);
  relation.unless = sr_poly_copy(arena, relation.unless);
  SR_PUSH(arena, relations->all, relation);
  for (uint32_t i = 0; i < relation.subjects.count; i++)
    SR_PUSH(arena, relations->by_node[relation.subjects.at[i]], id);
  if (relation.loop != SR_NONE &&
      sr_poly_mentions(relation.poly, sr_counter_symbol(graph, relation.loop)))
    SR_PUSH(arena, relations->by_counter[relation.loop], id);
  return id;
}

sr_relation *sr_relation_at(const sr_analysis *analysis, sr_id relation) {
  return &analysis->relations->all.at[relation];
}

uint32_t sr_relation_count(const sr_analysis *analysis) {
  return analysis->relations ? analysis->relations->all.count : 0;
}

static sr_span span_of(const sr_ids *ids) { return (sr_span){ids->at, ids->count}; }

sr_span sr_relations_of_node(const sr_analysis *analysis, sr_id node) {
  return analysis->relations ? span_of(&analysis->relations->by_node[node]) : (sr_span){0};
}

sr_span sr_relations_of_counter(const sr_analysis *analysis, sr_id loop) {
  return analysis->relations ? span_of(&analysis->relations->by_counter[loop]) : (sr_span){0};
}
