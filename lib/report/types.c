#include "report/types.h"

#include <llvm-c/DebugInfo.h>

enum {
  /* Typedefs, qualifiers and members followed in a source type. Metadata can have cycles. */
  MAX_TYPE_DEPTH = 24,
};

sr_operands sr_metadata_operands(sr_arena *arena, LLVMValueRef node) {
  unsigned count = node ? LLVMGetMDNodeNumOperands(node) : 0;
  sr_operands all = {SR_NEW(arena, LLVMValueRef, count), count};
  if (count) LLVMGetMDNodeOperands(node, all.at);
  return all;
}

LLVMValueRef sr_metadata_operand(sr_arena *arena, LLVMValueRef node, unsigned index) {
  sr_operands all = sr_metadata_operands(arena, node);
  return index < all.count ? all.at[index] : NULL;
}

const char *sr_metadata_text(sr_arena *arena, LLVMValueRef node, unsigned index) {
  LLVMValueRef string = sr_metadata_operand(arena, node, index);
  unsigned length = 0;
  const char *bytes = string ? LLVMGetMDString(string, &length) : NULL;
  return length ? sr_copy_bytes(arena, bytes, length) : "";
}

static bool has_kind(LLVMValueRef node, LLVMMetadataKind kind) {
  return node && LLVMGetMetadataKind(LLVMValueAsMetadata(node)) == kind;
}

static bool is_derived(LLVMValueRef type) { return has_kind(type, LLVMDIDerivedTypeMetadataKind); }
static bool is_list(LLVMValueRef node) { return has_kind(node, LLVMMDTupleMetadataKind); }
static bool is_type(LLVMValueRef node) {
  return is_derived(node) || has_kind(node, LLVMDICompositeTypeMetadataKind) ||
         has_kind(node, LLVMDIBasicTypeMetadataKind);
}

/* A type's base or its members. Their place among the operands depends on LLVM's version. */
static LLVMValueRef detail(sr_arena *arena, LLVMValueRef type, bool (*wanted)(LLVMValueRef)) {
  sr_operands all = sr_metadata_operands(arena, type);
  for (unsigned i = SR_SCOPE_NAME + 1; i < all.count; i++)
    if (wanted(all.at[i])) return all.at[i];
  return NULL;
}

unsigned sr_type_tag(LLVMValueRef type) {
  return is_type(type) ? LLVMGetDINodeTag(LLVMValueAsMetadata(type)) : 0;
}

const char *sr_type_name(sr_arena *arena, LLVMValueRef type) {
  return sr_metadata_text(arena, type, SR_SCOPE_NAME);
}

uint64_t sr_type_bits(LLVMValueRef type) {
  return is_type(type) ? LLVMDITypeGetSizeInBits(LLVMValueAsMetadata(type)) : 0;
}

uint64_t sr_member_offset(LLVMValueRef member) {
  return LLVMDITypeGetOffsetInBits(LLVMValueAsMetadata(member));
}

bool sr_is_pointer_type(LLVMValueRef type) {
  unsigned tag = sr_type_tag(type);
  return tag == SR_TAG_POINTER || tag == SR_TAG_REFERENCE || tag == SR_TAG_RVALUE_REFERENCE;
}

bool sr_is_composite(LLVMValueRef type) {
  return has_kind(type, LLVMDICompositeTypeMetadataKind) && sr_type_tag(type) != SR_TAG_ENUMERATION;
}

static bool has_flag(LLVMValueRef type, LLVMDIFlags flag) {
  return is_type(type) && LLVMDITypeGetFlags(LLVMValueAsMetadata(type)) & flag;
}

bool sr_is_declaration(LLVMValueRef type) { return has_flag(type, LLVMDIFlagFwdDecl); }
bool sr_is_static_member(LLVMValueRef member) { return has_flag(member, LLVMDIFlagStaticMember); }

LLVMValueRef sr_underlying_type(sr_arena *arena, LLVMValueRef type) {
  for (unsigned i = 0; i < MAX_TYPE_DEPTH && is_derived(type) && !sr_is_pointer_type(type); i++)
    type = detail(arena, type, is_type);
  return type;
}

LLVMValueRef sr_base_type(sr_arena *arena, LLVMValueRef type) {
  return sr_underlying_type(arena, detail(arena, type, is_type));
}

sr_operands sr_type_members(sr_arena *arena, LLVMValueRef type) {
  return sr_metadata_operands(arena, detail(arena, type, is_list));
}

LLVMValueRef sr_discriminant(sr_arena *arena, LLVMValueRef variants) {
  return detail(arena, variants, is_derived);
}

LLVMValueRef sr_first_type_argument(sr_arena *arena, LLVMValueRef type) {
  enum { ARGUMENT_TYPE = 1 };
  sr_operands all = sr_metadata_operands(arena, type);
  for (unsigned i = 0; i < all.count; i++) {
    LLVMValueRef first = is_list(all.at[i]) ? sr_metadata_operand(arena, all.at[i], 0) : NULL;
    if (has_kind(first, LLVMDITemplateTypeParameterMetadataKind))
      return sr_underlying_type(arena, sr_metadata_operand(arena, first, ARGUMENT_TYPE));
  }
  return NULL;
}

const char *sr_outermost_scope(sr_arena *arena, LLVMValueRef type) {
  for (unsigned i = 0; i < MAX_TYPE_DEPTH; i++) {
    LLVMValueRef parent = sr_metadata_operand(arena, type, SR_SCOPE_PARENT);
    if (!is_type(parent) && !has_kind(parent, LLVMDINamespaceMetadataKind)) break;
    type = parent;
  }
  return sr_type_name(arena, type);
}

/* The unsigned types of C and of Rust all start with a `u`. */
sr_signedness sr_type_signedness(sr_arena *arena, LLVMValueRef type) {
  type = sr_underlying_type(arena, type);
  if (!has_kind(type, LLVMDIBasicTypeMetadataKind)) return SR_SIGN_UNKNOWN;
  return *sr_type_name(arena, type) == 'u' ? SR_NEVER_NEGATIVE : SR_MAY_BE_NEGATIVE;
}
