#include "report/variables.h"

#include "bridge/bridge.h"
#include "support/limits.h"

#include <llvm-c/DebugInfo.h>

/* DWARF's tags. */
enum {
  ARRAY = 0x01,
  MEMBER = 0x0d,
  POINTER = 0x0f,
  REFERENCE = 0x10,
  INHERITANCE = 0x1c,
  RVALUE_REFERENCE = 0x42
};
/* The operands of a variable's metadata. A type's first three are its file, scope and name. */
enum { VARIABLE_NAME = 1, VARIABLE_TYPE = 3, TYPE_DETAILS = 3 };

typedef struct {
  LLVMValueRef *at;
  unsigned count;
} operands;

static operands operands_of(sr_arena *arena, LLVMValueRef node) {
  unsigned count = node ? LLVMGetMDNodeNumOperands(node) : 0;
  operands all = {SR_NEW(arena, LLVMValueRef, count), count};
  if (count) LLVMGetMDNodeOperands(node, all.at);
  return all;
}

static bool has_kind(LLVMValueRef node, LLVMMetadataKind kind) {
  return node && LLVMGetMetadataKind(LLVMValueAsMetadata(node)) == kind;
}

static bool is_derived(LLVMValueRef type) { return has_kind(type, LLVMDIDerivedTypeMetadataKind); }
static bool is_composite(LLVMValueRef type) {
  return has_kind(type, LLVMDICompositeTypeMetadataKind);
}
static bool is_list(LLVMValueRef node) { return has_kind(node, LLVMMDTupleMetadataKind); }
static bool is_type(LLVMValueRef node) {
  return is_derived(node) || is_composite(node) || has_kind(node, LLVMDIBasicTypeMetadataKind);
}

/* A type's base or its members. Their place among the operands depends on LLVM's version. */
static LLVMValueRef detail(sr_arena *arena, LLVMValueRef type, bool (*wanted)(LLVMValueRef)) {
  operands all = operands_of(arena, type);
  for (unsigned i = TYPE_DETAILS; i < all.count; i++)
    if (wanted(all.at[i])) return all.at[i];
  return NULL;
}

static unsigned tag_of(LLVMValueRef type) {
  return is_type(type) ? LLVMGetDINodeTag(LLVMValueAsMetadata(type)) : 0;
}

static bool is_pointer(LLVMValueRef type) {
  unsigned tag = tag_of(type);
  return tag == POINTER || tag == REFERENCE || tag == RVALUE_REFERENCE;
}

static uint64_t bits_of(LLVMValueRef type) {
  return type ? LLVMDITypeGetSizeInBits(LLVMValueAsMetadata(type)) : 0;
}

/* Looks through typedefs and qualifiers. */
static LLVMValueRef underlying(sr_arena *arena, LLVMValueRef type) {
  for (unsigned i = 0; i < SR_MAX_TYPE_DEPTH && is_derived(type) && !is_pointer(type); i++)
    type = detail(arena, type, is_type);
  return type;
}

/* The last member or base class that starts at or before `bits`, so empty ones lose. */
static LLVMValueRef member_at(sr_arena *arena, LLVMValueRef type, uint64_t bits) {
  operands members = operands_of(arena, detail(arena, type, is_list));
  LLVMValueRef found = NULL;
  for (unsigned i = 0; i < members.count; i++) {
    unsigned tag = tag_of(members.at[i]);
    if (tag != MEMBER && tag != INHERITANCE) continue;
    LLVMMetadataRef member = LLVMValueAsMetadata(members.at[i]);
    LLVMValueRef inner = tag == MEMBER ? members.at[i] : underlying(arena, members.at[i]);
    uint64_t size = bits_of(inner);
    if (bits - LLVMDITypeGetOffsetInBits(member) >= size) continue;
    /* An empty class takes a byte, which it may share. */
    if (!found || size > 8) found = members.at[i];
  }
  return found;
}

/* The subscript of an array whose elements have `size` bits. Takes what it uses from the offset. */
static const char *subscript(sr_arena *arena, sr_offset *offset, uint64_t size) {
  const char *fixed = sr_int_text(arena, offset->bits / size);
  bool varies = offset->index && offset->stride_bits == size;
  const char *text =
      varies ? SR_JOIN(arena, offset->index, offset->bits < size ? NULL : " + ", fixed) : fixed;
  offset->bits %= size;
  if (varies) offset->index = NULL;
  return SR_JOIN(arena, "[", text, "]");
}

/* Narrows a variable to the scalar at an offset. Of members in a row only the first and the last
 * are spelled out, since libraries wrap theirs in many layers. */
static sr_variable select_member(sr_arena *arena, sr_variable whole, sr_offset offset,
                                 const char *separator) {
  const char *path = whole.name;
  const char *last = "";
  LLVMValueRef type = underlying(arena, whole.type);
  for (unsigned i = 0; i < SR_MAX_TYPE_DEPTH && is_composite(type); i++) {
    if (tag_of(type) == ARRAY) {
      /* One subscript would be wrong for an array of several dimensions. */
      if (operands_of(arena, detail(arena, type, is_list)).count != 1) return (sr_variable){0};
      type = underlying(arena, detail(arena, type, is_type));
      if (!bits_of(type)) return (sr_variable){0};
      path = SR_JOIN(arena, path, last, subscript(arena, &offset, bits_of(type)));
      last = "";
      continue;
    }
    LLVMValueRef member = member_at(arena, type, offset.bits);
    if (!member) break;
    size_t length;
    const char *name = LLVMDITypeGetName(LLVMValueAsMetadata(member), &length);
    name = sr_copy_bytes(arena, name, length);
    if (length && path == whole.name)
      path = SR_JOIN(arena, path, separator, name);
    else if (length)
      last = SR_JOIN(arena, ".", name);
    offset.bits -= LLVMDITypeGetOffsetInBits(LLVMValueAsMetadata(member));
    type = underlying(arena, member);
  }
  if (offset.bits || offset.index) return (sr_variable){0};
  return (sr_variable){SR_JOIN(arena, path, last), type, whole.inline_depth, false};
}

unsigned sr_inline_depth(LLVMMetadataRef location) {
  unsigned depth = 0;
  while (location && (location = LLVMDILocationGetInlinedAt(location))) depth++;
  return depth;
}

static sr_variable bound_variable(sr_arena *arena, LLVMContextRef context,
                                  const sr_binding *binding) {
  operands parts = operands_of(arena, LLVMMetadataAsValue(context, binding->variable));
  unsigned length = 0;
  const char *name =
      parts.at[VARIABLE_NAME] ? LLVMGetMDString(parts.at[VARIABLE_NAME], &length) : NULL;
  if (!length) return (sr_variable){0};
  sr_text text = {.arena = arena};
  sr_text_add_bytes(&text, name, length);
  sr_variable whole = {sr_text_string(&text), parts.at[VARIABLE_TYPE],
                       sr_inline_depth(binding->location), binding->is_address};
  if (binding->fragment < 0) return whole;
  return binding->is_address
             ? (sr_variable){0}
             : select_member(arena, whole, (sr_offset){.bits = binding->fragment}, ".");
}

sr_variable sr_variable_holding(sr_arena *arena, LLVMValueRef value) {
  sr_variable best = {0};
  if (!value || LLVMIsAConstant(value)) return best;
  sr_binding bindings[SR_MAX_BINDINGS];
  unsigned count = sr_llvm_bindings(value, bindings, SR_MAX_BINDINGS);
  for (unsigned i = 0; i < count; i++) {
    if (best.name && sr_inline_depth(bindings[i].location) >= best.inline_depth) continue;
    sr_variable next = bound_variable(arena, LLVMGetTypeContext(LLVMTypeOf(value)), &bindings[i]);
    if (next.name) best = next;
  }
  return best;
}

sr_variable sr_variable_at(sr_arena *arena, sr_variable pointer, sr_offset offset) {
  if (!pointer.name) return pointer;
  if (pointer.is_address) return select_member(arena, pointer, offset, ".");
  LLVMValueRef type = underlying(arena, pointer.type);
  if (!is_pointer(type)) return (sr_variable){0};
  sr_variable target = pointer;
  target.type = underlying(arena, detail(arena, type, is_type));
  if (tag_of(type) != POINTER) return select_member(arena, target, offset, ".");
  uint64_t size = bits_of(target.type);
  if (size && (offset.bits >= size || (offset.index && offset.stride_bits == size))) {
    target.name = SR_JOIN(arena, target.name, subscript(arena, &offset, size));
    return select_member(arena, target, offset, ".");
  }
  if (!is_composite(target.type) || tag_of(target.type) == ARRAY)
    target.name = SR_JOIN(arena, "*", target.name);
  return select_member(arena, target, offset, "->");
}
