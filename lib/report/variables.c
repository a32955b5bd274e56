#include "report/variables.h"

#include "bridge/bridge.h"
#include "support/limits.h"

#include <llvm-c/DebugInfo.h>

/* DWARF's tags. */
enum {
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
static bool is_compound(LLVMValueRef type) { return is_derived(type) || is_composite(type); }

/* A type's base or its members. Their place among the operands depends on LLVM's version. */
static LLVMValueRef detail(sr_arena *arena, LLVMValueRef type, bool (*wanted)(LLVMValueRef)) {
  operands all = operands_of(arena, type);
  for (unsigned i = TYPE_DETAILS; i < all.count; i++)
    if (wanted(all.at[i])) return all.at[i];
  return NULL;
}

static unsigned tag_of(LLVMValueRef type) {
  return is_derived(type) ? LLVMGetDINodeTag(LLVMValueAsMetadata(type)) : 0;
}

static bool is_pointer(LLVMValueRef type) {
  unsigned tag = tag_of(type);
  return tag == POINTER || tag == REFERENCE || tag == RVALUE_REFERENCE;
}

/* Looks through typedefs and qualifiers. Null for a plain number. */
static LLVMValueRef underlying(sr_arena *arena, LLVMValueRef type) {
  for (unsigned i = 0; i < SR_MAX_TYPE_DEPTH && is_derived(type) && !is_pointer(type); i++)
    type = detail(arena, type, is_compound);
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
    uint64_t size = inner ? LLVMDITypeGetSizeInBits(LLVMValueAsMetadata(inner)) : 0;
    if (bits - LLVMDITypeGetOffsetInBits(member) >= size) continue;
    /* An empty class takes a byte, which it may share. */
    if (!found || size > 8) found = members.at[i];
  }
  return found;
}

/* Narrows a variable to the scalar at an offset. Only the outermost and innermost members are
 * spelled out, since libraries wrap theirs in many layers. */
static sr_variable select_member(sr_arena *arena, sr_variable whole, uint64_t bits,
                                 const char *separator) {
  const char *path[2] = {NULL, NULL};
  size_t lengths[2] = {0, 0};
  LLVMValueRef type = underlying(arena, whole.type);
  for (unsigned i = 0; i < SR_MAX_TYPE_DEPTH && is_composite(type); i++) {
    LLVMValueRef member = member_at(arena, type, bits);
    if (!member) break;
    size_t length;
    const char *name = LLVMDITypeGetName(LLVMValueAsMetadata(member), &length);
    unsigned slot = path[0] != NULL;
    if (length) {
      path[slot] = name;
      lengths[slot] = length;
    }
    bits -= LLVMDITypeGetOffsetInBits(LLVMValueAsMetadata(member));
    type = underlying(arena, member);
  }
  if (bits || !path[0]) return (sr_variable){0};
  sr_text text = {.arena = arena};
  sr_text_add(&text, whole.name);
  for (unsigned i = 0; i < 2 && path[i]; i++) {
    sr_text_add(&text, i ? "." : separator);
    sr_text_add_bytes(&text, path[i], lengths[i]);
  }
  return (sr_variable){sr_text_string(&text), type, whole.inline_depth, false};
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
  return binding->is_address ? (sr_variable){0}
                             : select_member(arena, whole, binding->fragment, ".");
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

sr_variable sr_variable_at(sr_arena *arena, sr_variable pointer, sr_int offset) {
  if (!pointer.name || offset < 0 || offset > INT32_MAX) return (sr_variable){0};
  sr_variable target = pointer;
  target.is_address = false;
  bool is_direct = pointer.is_address;
  if (!pointer.is_address) {
    LLVMValueRef type = underlying(arena, pointer.type);
    is_direct = is_pointer(type) && tag_of(type) != POINTER;
    target.type = is_pointer(type) ? detail(arena, type, is_compound) : NULL;
  }
  sr_variable member = select_member(arena, target, 8 * (uint64_t)offset, is_direct ? "." : "->");
  if (member.name || offset) return member;
  if (is_direct) return target;
  sr_text text = {.arena = arena};
  sr_text_add(&text, "*");
  sr_text_add(&text, pointer.name);
  target.name = sr_text_string(&text);
  return target;
}
