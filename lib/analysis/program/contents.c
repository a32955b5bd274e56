/* Every write is a weak update here: reaching.c makes the strong ones.
 *
 * A local starts as undef, which is no empty set: on a machine it is whatever was on the stack. So
 * its stores describe a load only if every byte that the load may read has surely been written. */
#include "analysis/program/contents.h"

#include "analysis/ranges/ranges.h"

static void include(sr_interval *values, sr_int number) {
  if (sr_interval_contains(values, number)) return;
  sr_interval one = sr_interval_constant(values->width, number);
  *values = sr_interval_join(values, &one);
}

/* Entries of a constant table that one load may read. Each is folded by LLVM, one by one. */
enum { MAX_TABLE_ENTRIES = 4096 };

void sr_read_constants(sr_program *program, LLVMValueRef constant, LLVMTypeRef type,
                       sr_offsets offsets, sr_interval *values) {
  if (sr_offsets_are_empty(offsets)) return;
  sr_int step = sr_max(offsets.stride, 1);
  bool known = (offsets.hi - offsets.lo) / step < MAX_TABLE_ENTRIES;
  if (LLVMIsNull(constant)) {
    include(values, 0);
    return;
  }
  for (sr_int at = offsets.lo; known && at <= offsets.hi; at += step) {
    LLVMValueRef entry = sr_llvm_read_constant(program->module, constant, type, (int64_t)at);
    sr_int number;
    known = entry && sr_is_number(entry, &number);
    if (known) include(values, number);
  }
  if (!known) *values = sr_interval_full(values->width);
}

typedef struct {
  sr_program *program;
  LLVMTypeRef type;
  int64_t size;
  sr_sources *stored;
  sr_interval *constants;
} reader;

static bool read_fill(const reader *read, LLVMValueRef byte) {
  sr_int number;
  if (!sr_is_number(byte, &number)) return false;
  sr_int pattern = 0;
  for (int64_t i = 0; i < read->size; i++) pattern = pattern << 8 | (number & 0xff);
  include(read->constants, pattern);
  return true;
}

/* `inside` are the offsets of the load from the start of the copy. */
static bool read_copy(const reader *read, LLVMValueRef from, sr_offsets inside) {
  int64_t offset;
  from = sr_llvm_strip_offset(read->program->module, from, &offset);
  if (!LLVMIsAGlobalVariable(from) || !LLVMIsGlobalConstant(from) || !sr_llvm_object_size(from))
    return false;
  inside = sr_offsets_add(inside, 1, sr_offset_exactly(offset));
  sr_read_constants(read->program, LLVMGetInitializer(from), read->type,
                    sr_offsets_within(inside, 0, sr_llvm_object_size(from) - read->size),
                    read->constants);
  return true;
}

static bool read_write(const reader *read, const sr_write *write, sr_offsets offsets) {
  if (!sr_may_overlap(write, offsets, read->size)) return true;
  sr_offsets inside = sr_offsets_add(offsets, -1, write->offsets);
  if (!write->size || sr_offsets_meet(inside, 1 - read->size, -1) ||
      sr_offsets_meet(inside, write->size - read->size + 1, write->size - 1))
    return false;
  inside = sr_offsets_within(inside, 0, write->size - read->size);
  LLVMValueRef instruction = write->instruction;
  if (LLVMIsAMemSetInst(instruction)) return read_fill(read, LLVMGetOperand(instruction, 1));
  if (!LLVMIsAStoreInst(instruction))
    return read_copy(read, LLVMGetOperand(instruction, 1), inside);
  LLVMValueRef value = LLVMGetOperand(instruction, 0);
  if (LLVMIsAConstant(value)) {
    sr_read_constants(read->program, value, read->type, inside, read->constants);
    return true;
  }
  sr_source source = sr_source_of(read->program, instruction, 0);
  SR_PUSH(&read->program->arena, *read->stored, source);
  return LLVMTypeOf(value) == read->type;
}

/* Whether a phi of a loop's header goes up by one each time round, and from which constant. */
static bool counts_up(const sr_graph *graph, sr_id phi, sr_id loop, sr_id store_block,
                      sr_int *first) {
  const sr_node *node = sr_node_at(graph, phi);
  *first = -1;
  for (uint32_t edge = 0; edge < node->operand_count; edge++) {
    sr_id from = graph->cfg.predecessors[node->block].at[edge];
    const sr_node *next = sr_operand(graph, node, edge);
    if (!sr_loop_contains(&graph->loops, loop, from)) {
      if (next->op != SR_CONSTANT || next->constant.integer < 0) return false;
      *first = sr_max(*first, next->constant.integer);
    } else if (next->op != SR_ADD || next->operands[0] != phi ||
               sr_operand(graph, next, 1)->op != SR_CONSTANT ||
               sr_operand(graph, next, 1)->constant.integer != 1 ||
               !sr_dominates(&graph->dominators, store_block, from)) {
      return false;
    }
  }
  return *first >= 0;
}

/* The values that an index has surely had at a store, by the time that `anchor` is reached: if it
 * counts up in a loop that stores each time round, all those before its last. */
static sr_limits filled_indices(sr_analysis *analysis, const sr_object *object, LLVMValueRef store,
                                LLVMValueRef index, LLVMValueRef anchor) {
  const sr_limits none = {0, -1};
  const sr_graph *graph = analysis->graph;
  sr_id phi = sr_node_of(graph, index);
  if (phi == SR_NONE || sr_node_at(graph, phi)->width > graph->address_width) return none;
  if (sr_node_at(graph, phi)->op == SR_ZEXT || sr_node_at(graph, phi)->op == SR_SEXT)
    phi = sr_node_at(graph, phi)->operands[0];
  const sr_node *node = sr_node_at(graph, phi);
  sr_id loop = node->op == SR_PHI ? sr_loop_headed_by(&graph->loops, node->block) : SR_NONE;
  sr_id anchor_block = sr_block_of(graph, LLVMGetInstructionParent(anchor));
  sr_int first;
  if (loop == SR_NONE || !sr_dominates(&graph->dominators, node->block, anchor_block) ||
      !counts_up(graph, phi, loop, sr_block_of(graph, LLVMGetInstructionParent(store)), &first))
    return none;
  LLVMValueRef header = LLVMGetFirstInstruction(graph->blocks[node->block].ref);
  for (uint32_t i = 0; i < object->lifetime_starts.count; i++)
    if (!sr_runs_before(graph, object->lifetime_starts.at[i], header)) return none;
  sr_id point = sr_point_before(graph, anchor);
  const sr_interval *last = sr_interval_at(analysis, phi, point);
  if (sr_interval_is_empty(last) || !sr_is_defined_at(analysis->essa, phi, point)) return none;
  sr_int end = last->lo[SR_UNSIGNED];
  if (!sr_runs_before(graph, store, anchor)) end--;
  return (sr_limits){first, sr_min(end, sr_type_max(node->width, SR_SIGNED))};
}

/* The bytes, from `lo` up to but not including `hi`, that a write has surely filled when `anchor`
 * is reached. */
static sr_limits filled_bytes(sr_program *program, const sr_object *object, const sr_write *write,
                              LLVMValueRef anchor) {
  const sr_limits none = {0, 0};
  LLVMValueRef store = write->instruction;
  if (sr_function_of(store) != sr_function_of(anchor)) return none;
  sr_analysis *analysis = sr_unit_analysis(program, sr_unit_of(program, sr_function_of(anchor)));
  for (uint32_t i = 0; i < object->lifetime_starts.count; i++)
    if (!sr_runs_before(analysis->graph, object->lifetime_starts.at[i], store)) return none;
  int64_t start;
  LLVMValueRef gep = sr_llvm_strip_offset(program->module, sr_address_of(store), &start);
  if (gep == object->value)
    return sr_runs_before(analysis->graph, store, anchor)
               ? (sr_limits){start, (sr_int)start + write->size}
               : none;
  int64_t base;
  int64_t scale;
  int64_t offset;
  unsigned last = LLVMIsAGetElementPtrInst(gep) ? LLVMGetNumOperands(gep) - 1 : 0;
  if (!last || last > 2 || (last == 2 && !LLVMIsNull(LLVMGetOperand(gep, 1))) ||
      sr_llvm_strip_offset(program->module, LLVMGetOperand(gep, 0), &base) != object->value ||
      !sr_llvm_gep_step(program->module, gep, last, &scale, &offset) || scale != write->size)
    return none;
  sr_limits indices = filled_indices(analysis, object, store, LLVMGetOperand(gep, last), anchor);
  if (indices.lo > indices.hi || indices.hi >= object->size) return none;
  sr_int origin = (sr_int)start + base;
  return (sr_limits){origin + indices.lo * scale, origin + (indices.hi + 1) * scale};
}

static bool is_initialized(const reader *read, const sr_object *object, sr_place place) {
  sr_limits filled[SR_MAX_OBJECT_WRITES];
  for (uint32_t i = 0; i < object->writes.count; i++)
    filled[i] = filled_bytes(read->program, object, &object->writes.at[i], place.anchor);
  while (!sr_offsets_are_empty(place.offsets)) {
    sr_int end = 0;
    for (uint32_t i = 0; i < object->writes.count; i++)
      if (filled[i].lo <= place.offsets.lo) end = sr_max(end, filled[i].hi);
    if (end < place.offsets.lo + read->size) return false;
    place.offsets = sr_offsets_within(place.offsets, end - read->size + 1, SR_FAR);
  }
  return true;
}

static bool read_place(const reader *read, LLVMValueRef load, sr_place place) {
  sr_program *program = read->program;
  sr_object *object = sr_object_of(program, place.object);
  bool is_global = LLVMIsAGlobalVariable(place.object);
  if (is_global && object->writes.count && !sr_crosses_calls(program)) return false;
  if (sr_offsets_are_empty(place.offsets)) return true;
  place.offsets = sr_offsets_within(place.offsets, 0, object->size - read->size);
  if (sr_offsets_are_empty(place.offsets)) return false;
  if (is_global)
    sr_read_constants(program, LLVMGetInitializer(place.object), read->type, place.offsets,
                      read->constants);
  else if (!sr_llvm_is_noundef(load) && !is_initialized(read, object, place))
    return false;
  sr_locate_writes(program, object);
  for (uint32_t i = 0; i < object->writes.count; i++)
    if (!read_write(read, &object->writes.at[i], place.offsets)) return false;
  return read->stored->count <= SR_MAX_SOURCES;
}

bool sr_find_contents(sr_program *program, LLVMValueRef load, sr_sources *stored,
                      sr_interval *constants) {
  reader read = {program, LLVMTypeOf(load), constants->width / 8, stored, constants};
  sr_places places = {0};
  if (constants->width % 8 ||
      !sr_find_places(program, &program->arena, load, /*use_ranges=*/true, &places))
    return false;
  for (uint32_t i = 0; i < places.count; i++)
    if (!read_place(&read, load, places.at[i])) return false;
  return true;
}
