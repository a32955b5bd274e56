/* Two walks. One goes forward from an object through every pointer that is based on it, and finds
 * its writes, or that it escapes. The other goes backward from an access to the objects, and sums
 * the offsets on the way. Both pass through GEPs, phis, selects and parameters, which gives the
 * aliasing of parameters. A pointer that is stored or returned has escaped. */
#include "analysis/program/objects.h"

#include "analysis/prover/relations.h"
#include "analysis/ranges/ranges.h"

struct sr_objects {
  SR_VECTOR(sr_object *) all;
  sr_map ids;
};

static bool is_gep(LLVMValueRef value) {
  return LLVMIsAGetElementPtrInst(value) ||
         (LLVMIsAConstantExpr(value) && LLVMGetConstOpcode(value) == LLVMGetElementPtr);
}

typedef struct {
  sr_program *program;
  sr_object *object;
  sr_values pointers;
  sr_map seen;
} spread;

/* Pointers based on one object. They are followed once, so there may be many. */
enum { MAX_OBJECT_POINTERS = 4096 };

static bool add_pointer(spread *walk, LLVMValueRef pointer) {
  if (sr_map_get(&walk->seen, sr_pointer_key(pointer)) != SR_NONE) return true;
  sr_map_put(&walk->program->arena, &walk->seen, sr_pointer_key(pointer), 0);
  SR_PUSH(&walk->program->arena, walk->pointers, pointer);
  return LLVMGetTypeKind(LLVMTypeOf(pointer)) == LLVMPointerTypeKind &&
         walk->pointers.count <= MAX_OBJECT_POINTERS;
}

static bool add_write(spread *walk, LLVMValueRef instruction) {
  sr_write write = {instruction, 0, SR_ANY_OFFSET};
  sr_int length;
  if (LLVMIsAStoreInst(instruction))
    write.size =
        sr_llvm_store_size(walk->program->module, LLVMTypeOf(LLVMGetOperand(instruction, 0)));
  else if (sr_is_number(LLVMGetOperand(instruction, 2), &length) && length > 0 && length < SR_FAR)
    write.size = (int64_t)length;
  SR_PUSH(&walk->program->arena, walk->object->writes, write);
  return walk->object->writes.count <= SR_MAX_OBJECT_WRITES;
}

static bool follow_argument(spread *walk, LLVMValueRef call, LLVMUseRef use) {
  unsigned index = 0;
  unsigned count = LLVMGetNumArgOperands(call);
  while (index < count && LLVMGetOperandUse(call, index) != use) index++;
  if (index == count) return sr_llvm_is_assume(call);
  int marker = sr_llvm_lifetime_marker(call);
  if (marker > 0) SR_PUSH(&walk->program->arena, walk->object->lifetime_starts, call);
  if (marker) return LLVMIsAAllocaInst(LLVMGetUsedValue(use));
  if (LLVMIsAMemSetInst(call) || LLVMIsAMemCpyInst(call) || LLVMIsAMemMoveInst(call))
    return index != 0 || add_write(walk, call);
  if (sr_llvm_only_reads_argument(call, index)) return true;
  LLVMValueRef callee = sr_crosses_calls(walk->program) ? sr_callee_of(call) : NULL;
  return callee && index < LLVMCountParams(callee) &&
         !sr_llvm_is_by_value(LLVMGetParam(callee, index)) &&
         add_pointer(walk, LLVMGetParam(callee, index));
}

/* Returns false if the object escapes by this use. */
static bool follow_use(spread *walk, LLVMUseRef use) {
  LLVMValueRef user = LLVMGetUser(use);
  if (is_gep(user) || LLVMIsAPHINode(user) || LLVMIsASelectInst(user))
    return add_pointer(walk, user);
  if (!LLVMIsAInstruction(user) || sr_llvm_is_ordered(user)) return false;
  if (LLVMIsAStoreInst(user)) return use == LLVMGetOperandUse(user, 1) && add_write(walk, user);
  if (sr_is_call(user)) return follow_argument(walk, user, use);
  return LLVMIsALoadInst(user) || LLVMIsAICmpInst(user);
}

static bool track(sr_program *program, sr_object *object) {
  if (!object->size) return false;
  if (LLVMIsAGlobalVariable(object->value)) {
    if (LLVMIsGlobalConstant(object->value)) return true;
    if (!program->whole || !sr_is_local(object->value) || sr_llvm_has_section(object->value))
      return false;
  }
  spread walk = {.program = program, .object = object};
  add_pointer(&walk, object->value);
  for (uint32_t i = 0; i < walk.pointers.count; i++)
    for (LLVMUseRef use = LLVMGetFirstUse(walk.pointers.at[i]); use; use = LLVMGetNextUse(use))
      if (!follow_use(&walk, use)) return false;
  return true;
}

sr_object *sr_object_of(sr_program *program, LLVMValueRef value) {
  if (!program->objects) program->objects = SR_NEW(&program->arena, struct sr_objects, 1);
  struct sr_objects *objects = program->objects;
  sr_id id = sr_map_get(&objects->ids, sr_pointer_key(value));
  if (id != SR_NONE) return objects->all.at[id];
  sr_object *object = SR_NEW(&program->arena, sr_object, 1);
  object->value = value;
  object->size = sr_llvm_object_size(value);
  object->tracked = track(program, object);
  sr_map_put(&program->arena, &objects->ids, sr_pointer_key(value), objects->all.count);
  SR_PUSH(&program->arena, objects->all, object);
  return object;
}

/* Pointers on the ways from an access to its objects. Each is compared with all the others. */
enum { MAX_POINTS_TO = 96 };

/* The access is at `offsets` from `pointer`. */
typedef struct {
  LLVMValueRef pointer, anchor;
  sr_offsets offsets;
  bool direct; /* no phi lies between, so the pointer's indices still hold at the anchor */
  bool pending;
} trail;

typedef struct {
  sr_program *program;
  bool use_ranges;
  bool complete;  /* every trail so far can end in a tracked object */
  bool truncated; /* some trail was not followed */
  trail trails[MAX_POINTS_TO];
  unsigned count;
} descent;

static void add_trail(descent *walk, trail next) {
  next.pending = true;
  for (unsigned i = 0; i < walk->count; i++) {
    trail *old = &walk->trails[i];
    if (old->pointer != next.pointer || old->anchor != next.anchor || old->direct != next.direct)
      continue;
    next.offsets = sr_offsets_widen(old->offsets, next.offsets);
    if (!sr_offsets_equal(old->offsets, next.offsets)) *old = next;
    return;
  }
  if (walk->count < MAX_POINTS_TO)
    walk->trails[walk->count++] = next;
  else
    walk->truncated = true;
}

static const sr_offsets no_offsets = {.lo = 1, .hi = 0, .stride = 1};

static sr_offsets index_values(const descent *walk, const trail *at, unsigned operand) {
  LLVMValueRef index = LLVMGetOperand(at->pointer, operand);
  sr_int number;
  if (sr_is_number(index, &number))
    return sr_fits_64(number) ? sr_offset_exactly((int64_t)number) : SR_ANY_OFFSET;
  if (!walk->use_ranges || !LLVMIsAInstruction(at->pointer)) return SR_ANY_OFFSET;
  sr_source where = sr_source_of(walk->program, at->direct ? at->anchor : at->pointer, 0);
  sr_analysis *analysis = sr_unit_analysis(walk->program, where.unit);
  sr_id node = sr_node_of(analysis->graph, index);
  if (node == SR_NONE || where.point == SR_NONE ||
      sr_node_at(analysis->graph, node)->width > analysis->graph->address_width)
    return SR_ANY_OFFSET;
  const sr_interval *range = sr_interval_at(analysis, node, where.point);
  if (sr_interval_is_empty(range)) return no_offsets;
  sr_offsets values = {-SR_FAR, SR_FAR, range->residue, sr_pow2(range->low_bits)};
  if (sr_abs(range->lo[SR_SIGNED]) < SR_FAR) values.lo = range->lo[SR_SIGNED];
  if (sr_abs(range->hi[SR_SIGNED]) < SR_FAR) values.hi = range->hi[SR_SIGNED];
  return values.lo == values.hi ? sr_offset_exactly((int64_t)values.lo) : values;
}

static sr_offsets add_gep_offsets(const descent *walk, const trail *at) {
  unsigned count = LLVMGetNumOperands(at->pointer);
  unsigned width = sr_llvm_address_width(walk->program->module);
  if (count > SR_MAX_GEP_INDICES || !width || LLVMGetPointerAddressSpace(LLVMTypeOf(at->pointer)))
    return SR_ANY_OFFSET;
  sr_offsets sum = sr_offset_exactly(0);
  for (unsigned i = 1; i < count; i++) {
    int64_t scale;
    int64_t offset;
    if (!sr_llvm_gep_step(walk->program->module, at->pointer, i, &scale, &offset))
      return SR_ANY_OFFSET;
    sum = sr_offsets_add(sum, 1, sr_offset_exactly(offset));
    if (scale) sum = sr_offsets_add(sum, scale, index_values(walk, at, i));
  }
  /* With nusw the offsets are exact. Without, they are only right modulo 2^width. */
  sum = sr_offsets_add(at->offsets, 1, sum);
  return sr_llvm_flags(at->pointer) & SR_NUSW ? sum : sr_offsets_wrap(sum, width / 2);
}

static void descend_to_callers(descent *walk, trail at) {
  LLVMValueRef function = LLVMGetParamParent(at.pointer);
  const sr_unit *unit = sr_unit_of(walk->program, function);
  walk->complete &= unit->closed;
  unsigned index = sr_parameter_index(at.pointer);
  for (uint32_t i = 0; i < unit->calls.count && !walk->truncated; i++) {
    LLVMValueRef call = unit->calls.at[i];
    add_trail(walk, (trail){LLVMGetOperand(call, index), call, at.offsets, .direct = true});
  }
}

static void descend(descent *walk, trail at) {
  LLVMValueRef pointer = at.pointer;
  if (is_gep(pointer)) {
    at.offsets = add_gep_offsets(walk, &at);
    at.pointer = LLVMGetOperand(pointer, 0);
    add_trail(walk, at);
  } else if (LLVMIsAPHINode(pointer) || LLVMIsASelectInst(pointer)) {
    at.direct &= !LLVMIsAPHINode(pointer);
    for (int i = LLVMIsASelectInst(pointer) ? 1 : 0; i < LLVMGetNumOperands(pointer); i++) {
      at.pointer = LLVMGetOperand(pointer, i);
      if (!walk->truncated) add_trail(walk, at);
    }
  } else if (LLVMIsAArgument(pointer) && !sr_llvm_is_by_value(pointer)) {
    descend_to_callers(walk, at);
  } else {
    walk->complete &= (LLVMIsAAllocaInst(pointer) || LLVMIsAGlobalVariable(pointer)) &&
                      sr_object_of(walk->program, pointer)->tracked;
  }
}

/* Unless `persists`, it stops as soon as the set is known to be incomplete. */
static void find_trails(descent *walk, LLVMValueRef access, bool persists) {
  walk->count = 0;
  walk->complete = true;
  walk->truncated = false;
  add_trail(walk, (trail){sr_address_of(access), access, sr_offset_exactly(0), .direct = true});
  for (bool more = true; more;) {
    more = false;
    for (unsigned i = 0; i < walk->count && !walk->truncated && (walk->complete || persists); i++) {
      if (!walk->trails[i].pending) continue;
      walk->trails[i].pending = false;
      descend(walk, walk->trails[i]);
      more = true;
    }
  }
}

bool sr_find_places(sr_program *program, sr_arena *arena, LLVMValueRef access, bool use_ranges,
                    sr_places *places) {
  descent walk;
  walk.program = program;
  walk.use_ranges = use_ranges;
  find_trails(&walk, access, /*persists=*/false);
  if (!walk.complete || walk.truncated) return false;
  for (unsigned i = 0; i < walk.count; i++) {
    const trail *at = &walk.trails[i];
    if (LLVMIsAAllocaInst(at->pointer) || LLVMIsAGlobalVariable(at->pointer))
      SR_PUSH(arena, *places, (sr_place){at->pointer, at->offsets, at->anchor});
  }
  return places->count;
}

void sr_locate_writes(sr_program *program, sr_object *object) {
  if (object->located) return;
  object->located = true;
  descent walk;
  walk.program = program;
  walk.use_ranges = true;
  for (uint32_t i = 0; i < object->writes.count; i++) {
    sr_write *write = &object->writes.at[i];
    find_trails(&walk, write->instruction, /*persists=*/true);
    sr_offsets offsets = no_offsets;
    for (unsigned j = 0; j < walk.count; j++)
      if (walk.trails[j].pointer == object->value)
        offsets = sr_offsets_widen(offsets, walk.trails[j].offsets);
    if (walk.truncated) offsets = SR_ANY_OFFSET;
    write->offsets = sr_offsets_within(offsets, 0, object->size - write->size);
  }
}

bool sr_may_overlap(const sr_write *write, sr_offsets offsets, int64_t size) {
  return sr_offsets_meet(sr_offsets_add(write->offsets, -1, offsets),
                         write->size ? 1 - write->size : -SR_FAR, size - 1);
}

/* Offsets that are taken off an address to find its object. Each comparison repeats the walk. */
enum { MAX_BASE_DISTANCE = 16 };

static sr_id base_node(const sr_graph *graph, sr_id id) {
  for (unsigned i = 0; i < MAX_BASE_DISTANCE && sr_node_at(graph, id)->op == SR_ADD; i++)
    id = sr_node_at(graph, id)->operands[0];
  return id;
}

/* Writable memory lies apart from every constant. Other pairs may share bytes: constants are
 * merged, dead locals are reused, and a heap or a stack may lie in a global. A thread's copy of a
 * thread_local constant lies in a heap or a stack itself. */
static void separate(sr_program *program, sr_unit *unit, sr_id own, sr_id global) {
  sr_analysis *analysis = unit->analysis;
  LLVMValueRef values[2] = {sr_node_at(analysis->graph, own)->value,
                            sr_node_at(analysis->graph, global)->value};
  if (!values[0] || !values[1] || !LLVMIsAGlobalVariable(values[1]) ||
      !LLVMIsGlobalConstant(values[1]) || LLVMIsThreadLocal(values[1]))
    return;
  int64_t sizes[2] = {LLVMIsAAllocaInst(values[0])
                          ? sr_llvm_object_size(values[0])
                          : sr_llvm_writable_size(program->module, values[0]),
                      sr_llvm_object_size(values[1])};
  if (sizes[0] <= 0 || sizes[1] <= 0) return;
  sr_arena *arena = &analysis->arena;
  sr_poly gap = sr_poly_sub(arena, sr_poly_symbol(arena, sr_symbol(global, SR_UNSIGNED)),
                            sr_poly_symbol(arena, sr_symbol(own, SR_UNSIGNED)));
  sr_relation apart = {.poly = sr_poly_offset(gap, -sizes[0]),
                       .loop = SR_NONE,
                       .holds = true,
                       .unless = sr_poly_offset(sr_poly_scale(arena, -1, gap), -sizes[1])};
  SR_PUSH(arena, apart.subjects, own);
  SR_PUSH(arena, apart.subjects, global);
  apart.starts_late = true;
  sr_relation_add(analysis, apart);
}

void sr_separate_objects(sr_program *program, sr_unit *unit) {
  const sr_graph *graph = unit->analysis->graph;
  sr_map seen = {0};
  for (sr_id id = 0; id < graph->nodes.count; id++) {
    const sr_node *test = sr_node_at(graph, id);
    if (!sr_is_comparison(test->op) || !sr_operand(graph, test, 0)->is_pointer) continue;
    sr_id bases[2] = {base_node(graph, test->operands[0]), base_node(graph, test->operands[1])};
    for (unsigned i = 0; i < 2; i++) {
      if (sr_map_get(&seen, sr_pair_key(bases[i], bases[1 - i])) != SR_NONE) continue;
      sr_map_put(&program->arena, &seen, sr_pair_key(bases[i], bases[1 - i]), id);
      separate(program, unit, bases[i], bases[1 - i]);
    }
  }
}
