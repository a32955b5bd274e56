#include "transform/certify/notation.h"

#include "transform/certify/listing.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum {
  /* Bytes that a label keeps of the value's own name. The number after them makes it unique. */
  MAX_STEM = 40,
  /* Levels of operations that are written out in one number. Each may double its text. */
  MAX_DEPTH = 6,
};

/* In `places`, for a value that has lost its label. */
#define NO_PLACE (SR_NONE - 1)

static const char *new_label(sr_labels *labels, LLVMValueRef value) {
  size_t length;
  const char *own = LLVMGetValueName2(value, &length);
  if (LLVMIsAFunction(value) && LLVMGetIntrinsicID(value))
    return sr_copy_bytes(labels->arena, own, length);
  size_t stem = 0;
  while (stem < length && stem < MAX_STEM &&
         (isalpha((unsigned char)own[stem]) || own[stem] == '_' ||
          (stem && isdigit((unsigned char)own[stem]))) &&
         isascii(own[stem]))
    stem++;
  /* The C library's functions keep their names. Other globals get a dot, or start with v. */
  if (LLVMIsAFunction(value) && stem && stem == length && *own != 'v' &&
      strncmp(own, SR_BEFORE, strlen(SR_BEFORE)) != 0)
    return sr_copy_bytes(labels->arena, own, length);
  const char *number = sr_int_text(labels->arena, labels->names.count);
  if (stem) return SR_JOIN(labels->arena, sr_copy_bytes(labels->arena, own, stem), ".", number);
  return SR_JOIN(labels->arena, LLVMValueIsBasicBlock(value) ? "b" : "v", number);
}

const char *sr_label_of(void *labels, LLVMValueRef value) {
  sr_labels *all = labels;
  sr_id place = sr_map_get(&all->places, sr_pointer_key(value));
  if (place < all->names.count) return all->names.at[place];
  const char *label = new_label(all, value);
  sr_map_put(all->arena, &all->places, sr_pointer_key(value), all->names.count);
  SR_PUSH(all->arena, all->names, label);
  return label;
}

void sr_move_label(sr_labels *labels, LLVMValueRef from, LLVMValueRef to) {
  sr_id place = sr_map_get(&labels->places, sr_pointer_key(from));
  if (place >= labels->names.count) return;
  sr_map_put(labels->arena, &labels->places, sr_pointer_key(from), NO_PLACE);
  sr_map_put(labels->arena, &labels->places, sr_pointer_key(to), place);
}

const char *sr_spell_value(sr_labels *labels, LLVMValueRef value) {
  if (sr_map_get(&labels->places, sr_pointer_key(value)) >= labels->names.count) return NULL;
  return SR_JOIN(labels->arena, LLVMIsAConstant(value) ? "@" : "%", sr_label_of(labels, value));
}

const char *sr_spell_string(sr_arena *arena, const char *bytes, size_t length) {
  sr_text text = {.arena = arena};
  sr_text_add(&text, "\"");
  for (size_t i = 0; i < length; i++) {
    bool is_plain = (unsigned char)bytes[i] >= ' ' && bytes[i] != '"';
    sr_text_add_bytes(&text, is_plain ? &bytes[i] : "?", 1);
  }
  sr_text_add(&text, "\"");
  return sr_text_string(&text);
}

const char *sr_spell_list(sr_arena *arena, const char *const *parts, size_t count) {
  sr_text text = {.arena = arena};
  for (size_t i = 0; i < count; i++) {
    if (!parts[i]) return NULL;
    sr_text_add(&text, i ? " " : "(");
    sr_text_add(&text, parts[i]);
  }
  sr_text_add(&text, ")");
  return sr_text_string(&text);
}

const char *sr_spell_joined(sr_arena *arena, const char *const *parts, size_t count) {
  return count == 2 ? parts[1] : sr_spell_list(arena, parts, count);
}

static bool is_in_scope(sr_speller at, sr_id id) {
  const sr_node *node = sr_node_at(at.graph, id);
  return at.header == SR_NONE || (node->block == at.header && node->op == SR_PHI) ||
         sr_is_available(at.graph, id, at.header);
}

const char *sr_spell_node(sr_speller at, sr_id id) {
  const sr_node *node = sr_node_at(at.graph, id);
  const char *name = node->value ? sr_spell_value(at.labels, node->value) : NULL;
  if (!name || !is_in_scope(at, id)) return NULL;
  if (!node->in_pair) return name;
  return SR_JOIN(at.labels->arena, name, id == sr_node_of(at.graph, node->value) ? "#0" : "#1");
}

const char *sr_spell_poison(sr_speller at, sr_id node) {
  if (sr_node_at(at.graph, node)->op == SR_CONSTANT) return "false";
  return SR_LIST(at.labels->arena, "poison", sr_spell_node(at, node));
}

const char *sr_spell_wrapped(sr_arena *arena, const char *number, unsigned width,
                             sr_reading reading) {
  return SR_LIST(arena, reading == SR_SIGNED ? "signed" : "unsigned", sr_int_text(arena, width),
                 number);
}

static const char *number_of(sr_speller at, sr_id id, sr_reading reading, unsigned depth) {
  sr_arena *arena = at.labels->arena;
  const sr_node *node = sr_node_at(at.graph, id);
  if (node->op == SR_CONSTANT)
    return sr_int_text(arena, sr_wrap(node->constant.integer, node->width, reading));
  const char *name = sr_spell_node(at, id);
  if (name) return SR_LIST(arena, reading == SR_SIGNED ? "s" : "u", name);
  bool is_spelled = sr_is_cast(node->op) || sr_is_add_sub_mul(node->op) || node->op == SR_SHL;
  if (depth == MAX_DEPTH || !is_spelled) return NULL;
  sr_reading inner = node->op == SR_SEXT ? SR_SIGNED : node->op == SR_ZEXT ? SR_UNSIGNED : reading;
  const char *a = number_of(at, node->operands[0], inner, depth + 1);
  if (node->op == SR_COPY || node->op == SR_ZEXT) return a;
  if (node->op == SR_SHL && sr_has_fixed_amount(at.graph, node)) {
    sr_int factor = sr_pow2((unsigned)sr_operand(at.graph, node, 1)->constant.integer);
    a = SR_LIST(arena, "*", sr_int_text(arena, factor), a);
  } else if (sr_is_add_sub_mul(node->op)) {
    const char *sign = node->op == SR_ADD ? "+" : node->op == SR_SUB ? "-" : "*";
    a = SR_LIST(arena, sign, a, number_of(at, node->operands[1], reading, depth + 1));
  } else if (node->op != SR_SEXT && node->op != SR_TRUNC) {
    return NULL;
  }
  return sr_spell_wrapped(arena, a, node->width, reading);
}

const char *sr_spell_number(sr_speller at, sr_id node, sr_reading reading) {
  return number_of(at, node, reading, 0);
}

const char *sr_spell_trips(sr_speller at, sr_id loop) {
  LLVMBasicBlockRef header = at.graph->blocks[at.graph->loops.at[loop].header].ref;
  return SR_LIST(at.labels->arena, "trips",
                 sr_spell_value(at.labels, LLVMBasicBlockAsValue(header)));
}

static const char *spell_term(sr_speller at, const sr_term *term, sr_int coefficient) {
  sr_arena *arena = at.labels->arena;
  const char *parts[SR_MAX_DEGREE + 2] = {"*", sr_int_text(arena, coefficient)};
  size_t count = coefficient == 1 ? 1 : 2;
  for (unsigned i = 0; i < sr_monomial_degree(&term->monomial); i++) {
    sr_id symbol = term->monomial.factors[i];
    sr_id loop = sr_counted_loop(at.graph, symbol);
    parts[count++] = loop != SR_NONE
                         ? sr_spell_trips(at, loop)
                         : sr_spell_number(at, sr_symbol_node(symbol), sr_symbol_reading(symbol));
  }
  return sr_spell_joined(arena, parts, count);
}

/* The sum of the terms that have this sign, without it. */
static const char *spell_side(sr_speller at, sr_poly p, int sign) {
  if (!sr_poly_is_known(p)) return NULL;
  sr_arena *arena = at.labels->arena;
  const char **parts = SR_NEW(arena, const char *, p.count + 2);
  size_t count = 0;
  parts[count++] = "+";
  for (uint32_t i = 0; i < p.count; i++)
    if (sign * p.terms[i].coefficient >= 0)
      parts[count++] = spell_term(at, &p.terms[i], sign * p.terms[i].coefficient);
  if (sign * p.constant > 0) parts[count++] = sr_int_text(arena, sign * p.constant);
  if (count == 1) return "0";
  return sr_spell_joined(arena, parts, count);
}

const char *sr_spell_non_negative(sr_speller at, sr_poly p) {
  return SR_LIST(at.labels->arena, "<=", spell_side(at, p, -1), spell_side(at, p, 1));
}

const char *sr_spell_at_most(sr_speller at, sr_poly value, sr_maximum most) {
  sr_arena *arena = at.labels->arena;
  const char **parts = SR_NEW(arena, const char *, most.count + 1);
  parts[0] = "or";
  for (uint32_t i = 0; i < most.count; i++)
    parts[i + 1] = sr_spell_non_negative(at, sr_poly_sub(arena, most.at[i], value));
  return sr_spell_joined(arena, parts, most.count + 1);
}

/* `parts` starts with "and". */
static const char *unless_poison(sr_speller at, sr_id node, const char **parts, size_t count) {
  if (count == 1) return NULL;
  sr_arena *arena = at.labels->arena;
  return SR_LIST(arena, "or", sr_spell_poison(at, node), sr_spell_joined(arena, parts, count));
}

const char *sr_spell_interval(sr_speller at, sr_id node, const sr_interval *range) {
  if (sr_interval_is_empty(range)) return sr_spell_poison(at, node);
  sr_arena *arena = at.labels->arena;
  const char *parts[6] = {"and"};
  size_t count = 1;
  sr_int slack = sr_pow2(range->low_bits) - 1;
  sr_reading last = range->lo[SR_SIGNED] < 0 ? SR_SIGNED : SR_UNSIGNED;
  for (unsigned r = SR_UNSIGNED; r <= last; r++) {
    const char *value = sr_spell_number(at, node, r);
    if (range->lo[r] - slack > sr_type_min(range->width, r))
      parts[count++] = SR_LIST(arena, "<=", sr_int_text(arena, range->lo[r]), value);
    if (range->hi[r] + slack < sr_type_max(range->width, r))
      parts[count++] = SR_LIST(arena, "<=", value, sr_int_text(arena, range->hi[r]));
  }
  if (range->low_bits) {
    const char *value = sr_spell_number(at, node, SR_UNSIGNED);
    parts[count++] =
        SR_LIST(arena, "=", sr_spell_wrapped(arena, value, range->low_bits, SR_UNSIGNED),
                sr_int_text(arena, range->residue));
  }
  return unless_poison(at, node, parts, count);
}

static const char *spell_double(sr_arena *arena, double value) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  char text[sizeof "0x0123456789ABCDEF"];
  (void)snprintf(text, sizeof text, "0x%016" PRIX64, bits);
  return SR_JOIN(arena, text);
}

const char *sr_spell_real(sr_speller at, sr_id node, const sr_real *range) {
  if (range->nan && range->lo == -INFINITY && range->hi == INFINITY) return NULL;
  sr_arena *arena = at.labels->arena;
  const char *name = sr_spell_node(at, node);
  const char *within = SR_LIST(arena, "within", name, spell_double(arena, range->lo),
                               spell_double(arena, range->hi));
  if (!range->nan) return SR_LIST(arena, "or", sr_spell_poison(at, node), within);
  return SR_LIST(arena, "or", sr_spell_poison(at, node), SR_LIST(arena, "nan", name), within);
}
