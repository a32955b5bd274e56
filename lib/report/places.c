#include "report/places.h"

#include "report/types.h"

enum {
  /* Members tried in one variable. A union has several at each offset. */
  MAX_MEMBER_STEPS = 128,
};

/* A way from a variable down to one of its scalars. */
typedef struct {
  sr_arena *arena;
  sr_variable at;
  const char *prefix; /* what a member's name follows, if that is not the name and a dot */
  sr_access rest;
  const sr_meaning *meanings; /* of the container that has been entered, or null */
  const char *member;         /* the last one with a real name */
  unsigned *steps;            /* left, for all the ways that are tried */
} descent;

static sr_variable descend(descent way);

static const char *bracketed(sr_arena *arena, const char *name) {
  return *name == '*' ? SR_JOIN(arena, "(", name, ")") : name;
}

static const char *prefix_of(const descent *way) {
  return way->prefix ? way->prefix : SR_JOIN(way->arena, bracketed(way->arena, way->at.name), ".");
}

static const sr_meaning *meaning_of(const descent *way) {
  for (const sr_meaning *row = way->meanings; row && row->member; row++)
    if (!strcmp(row->member, way->member)) return row;
  return NULL;
}

/* Moves to an element of an array of `type`. Its index takes what it can from the offset. */
static sr_variable enter_element(descent way, LLVMValueRef type, bool of_container) {
  sr_arena *arena = way.arena;
  sr_int size = (sr_int)sr_type_bits(type) / 8;
  if (!size) return (sr_variable){.is_opaque = sr_is_declaration(type)};
  sr_poly offset = way.rest.offset;
  sr_term *terms = SR_NEW(arena, sr_term, offset.count);
  sr_poly whole = {offset.constant, terms, 0};
  for (uint32_t i = 0; i < offset.count; i++)
    if (offset.terms[i].coefficient % size == 0) terms[whole.count++] = offset.terms[i];
  sr_poly index = sr_poly_divide(arena, whole, size);
  way.rest.offset = sr_poly_add_scaled(arena, offset, -size, index);
  const char *text = index.count ? way.rest.index_text(way.rest.context, index)
                                 : sr_int_text(arena, index.constant);
  way.at.name = SR_JOIN(arena, bracketed(arena, way.at.name), "[", text, "]");
  way.at.type = type;
  way.at.owner.role = of_container && !sr_is_composite(type) ? SR_ELEMENT : SR_NO_ROLE;
  way.at.owner.index = text;
  way.prefix = NULL;
  way.meanings = NULL;
  return descend(way);
}

static sr_variable enter_array(descent way) {
  /* One subscript would be wrong for an array of several dimensions. */
  if (sr_type_members(way.arena, way.at.type).count != 1) return (sr_variable){0};
  if (meaning_of(&way)) way.at.name = way.at.owner.name;
  return enter_element(way, sr_base_type(way.arena, way.at.type), false);
}

static sr_variable enter_member(descent way, LLVMValueRef member, bool is_variant) {
  sr_arena *arena = way.arena;
  LLVMValueRef type = sr_base_type(arena, member);
  uint64_t start = sr_member_offset(member);
  uint64_t size = sr_type_bits(sr_type_tag(member) == SR_TAG_MEMBER ? member : type);
  sr_int bits = 8 * way.rest.offset.constant - (sr_int)start;
  bool is_open = !size && (sr_type_tag(type) == SR_TAG_ARRAY || sr_is_declaration(type));
  if (bits < 0 || (bits >= (sr_int)size && !is_open) || start % 8 || size % 8 ||
      sr_is_static_member(member))
    return (sr_variable){0};
  const char *name = sr_type_name(arena, member);
  /* rustc calls the fields of a tuple `__0` and so on. */
  bool is_numbered = sr_starts_with(name, "__") && name[2] >= '0' && name[2] <= '9';
  if (is_variant) {
    way.at.name = SR_JOIN(arena, "(", way.at.name, " as ", name, ")");
  } else if (*name) {
    way.at.name = SR_JOIN(arena, prefix_of(&way), is_numbered ? name + 2 : name);
    if (!is_numbered) way.member = name;
  }
  if (*name) way.prefix = NULL;
  way.at.type = type;
  way.rest.offset.constant = bits / 8;
  return descend(way);
}

/* The members of a union or an enum overlap. If several fit, only the whole can be named. */
static sr_variable enter_record(descent way) {
  sr_operands members = sr_type_members(way.arena, way.at.type);
  bool has_variants = sr_type_tag(way.at.type) == SR_TAG_VARIANTS;
  sr_variable found = {.is_opaque = sr_is_declaration(way.at.type)};
  unsigned count = 0;
  for (unsigned i = 0; i < members.count; i++) {
    unsigned tag = sr_type_tag(members.at[i]);
    descent inner = way;
    inner.at.type = members.at[i];
    sr_variable next = {0};
    if (tag == SR_TAG_VARIANTS) next = descend(inner);
    if (tag == SR_TAG_MEMBER || tag == SR_TAG_INHERITANCE)
      next = enter_member(way, members.at[i], has_variants);
    if (next.name && !count++) found = next;
    found.is_opaque |= !count && next.is_opaque;
  }
  if (count == 1) return found;
  if (way.rest.offset.count) return count ? (sr_variable){0} : found;
  LLVMValueRef tag = has_variants ? sr_discriminant(way.arena, way.at.type) : NULL;
  if (tag && sr_member_offset(tag) == 8 * (sr_uint)way.rest.offset.constant &&
      sr_type_bits(tag) == 8ULL * way.rest.size)
    way.at.name = SR_JOIN(way.arena, "discriminant(", way.at.name, ")");
  else if (way.rest.offset.constant || sr_type_bits(way.at.type) != 8ULL * way.rest.size)
    return count ? (sr_variable){0} : found;
  way.at.type = NULL;
  return way.at;
}

static sr_variable arrive(descent way) {
  sr_variable scalar = way.at;
  uint64_t bits = sr_type_bits(scalar.type);
  bool is_pointer = sr_is_pointer_type(scalar.type);
  if (way.rest.offset.count || way.rest.offset.constant || (bits && bits != 8ULL * way.rest.size) ||
      (way.rest.is_pointer && !is_pointer))
    return (sr_variable){0};
  const sr_meaning *meaning = meaning_of(&way);
  if (!meaning) return scalar;
  scalar.owner.role = meaning->role;
  if (!scalar.owner.element && is_pointer)
    scalar.owner.element = sr_base_type(way.arena, scalar.type);
  if (meaning->role == SR_CONTENT) scalar.name = scalar.owner.name;
  if (meaning->role == SR_STORAGE_END)
    scalar.name = SR_JOIN(way.arena, "(", scalar.owner.prefix, "data() + ", scalar.owner.prefix,
                          "capacity())");
  if (meaning->accessor) scalar.name = SR_JOIN(way.arena, scalar.owner.prefix, meaning->accessor);
  return scalar;
}

static void enter_container(descent *way) {
  way->meanings = sr_container_members(way->arena, way->at.type);
  if (!way->meanings) return;
  const char *type = sr_type_name(way->arena, way->at.type);
  const char *last_word = strrchr(type, ' ');
  /* A Vec points to bytes, whatever it holds. */
  bool is_erased = sr_starts_with(type, "Vec<");
  way->at.owner = (sr_owner){
      .name = way->at.name,
      .prefix = prefix_of(way),
      .element = is_erased ? sr_first_type_argument(way->arena, way->at.type) : NULL,
      .is_utf8 = !strcmp(type, "String") || !strcmp(last_word ? last_word + 1 : type + 1, "str")};
}

static sr_variable descend(descent way) {
  if (!*way.steps || !sr_poly_is_known(way.rest.offset) ||
      sr_abs(way.rest.offset.constant) > INT32_MAX)
    return (sr_variable){0};
  --*way.steps;
  if (!sr_is_composite(way.at.type)) return arrive(way);
  if (sr_type_tag(way.at.type) == SR_TAG_ARRAY) return enter_array(way);
  if (!way.meanings) enter_container(&way);
  return enter_record(way);
}

static descent start_at(sr_arena *arena, sr_variable whole, sr_access access) {
  unsigned *steps = SR_NEW(arena, unsigned, 1);
  *steps = MAX_MEMBER_STEPS;
  whole.type = sr_underlying_type(arena, whole.type);
  whole.is_address = false;
  return (descent){.arena = arena, .at = whole, .rest = access, .member = "", .steps = steps};
}

sr_variable sr_part_of(sr_arena *arena, sr_variable whole, sr_access access) {
  return descend(start_at(arena, whole, access));
}

sr_variable sr_variable_at(sr_arena *arena, sr_variable pointer, sr_access access) {
  if (!pointer.name) return pointer;
  if (pointer.is_address) return sr_part_of(arena, pointer, access);
  descent way = start_at(arena, pointer, access);
  LLVMValueRef type = way.at.type;
  if (!sr_is_pointer_type(type)) return (sr_variable){0};
  if (pointer.owner.role == SR_ELEMENTS) {
    way.at.name = pointer.owner.name;
    return enter_element(way, pointer.owner.element, true);
  }
  way.at.owner = (sr_owner){0};
  way.at.type = sr_base_type(arena, type);
  descent target = way;
  bool is_reference = sr_type_tag(type) != SR_TAG_POINTER;
  /* Only rustc names its pointer types. It follows all but the raw ones by itself. */
  char sigil = *sr_type_name(arena, type);
  bool is_followed = is_reference || (sigil && sigil != '*');
  if (!is_reference && !(is_followed && sr_is_composite(way.at.type)))
    target.at.name = SR_JOIN(arena, "*", pointer.name);
  if (!is_followed && !sigil) target.prefix = SR_JOIN(arena, bracketed(arena, pointer.name), "->");
  sr_variable found = descend(target);
  if (found.name || found.is_opaque || is_followed) return found;
  return enter_element(way, way.at.type, false);
}
