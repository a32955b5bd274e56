/* Turns the forms that libraries and LLVM give to common expressions back into the source's. */
#include "report/phrases.h"

#include "report/types.h"

static bool is_constant(const sr_node *node) { return node->op == SR_CONSTANT; }

/* The container whose member of this role a node is. Its role is SR_NO_ROLE if there is none. */
static sr_owner owner_as(sr_names *names, sr_id id, sr_role role) {
  sr_id source = sr_without_casts(names->graph, id);
  const sr_node *node = sr_node_at(names->graph, source);
  sr_variable member = sr_loaded_place(names, source);
  if (!member.name || member.owner.role != role)
    member = sr_member_holding(names->arena, node->value, (node->width + 7) / 8, role);
  if (!member.name && role != SR_ELEMENT) member = sr_stored_place(names, source);
  bool fits = member.name && member.standing != SR_FOREIGN && member.owner.role == role;
  return fits ? member.owner : (sr_owner){0};
}

/* The vector that starts at `start`, if `end` is its member of this role. */
static sr_owner vector_between(sr_names *names, sr_id start, sr_id end, sr_role role) {
  if (!sr_is_address(names->graph, sr_node_at(names->graph, sr_without_casts(names->graph, end))))
    return (sr_owner){0};
  sr_owner last = owner_as(names, end, role);
  sr_owner first = last.role ? owner_as(names, start, SR_ELEMENTS) : last;
  return first.role && !strcmp(first.name, last.name) ? first : (sr_owner){0};
}

/* The constant that a node divides by, or 0. */
static sr_int divisor_of(const sr_graph *graph, const sr_node *node) {
  if ((node->op == SR_ASHR || node->op == SR_LSHR) && sr_has_fixed_amount(graph, node))
    return sr_pow2((unsigned)sr_operand(graph, node, 1)->constant.integer);
  bool divides = node->op == SR_SDIV || node->op == SR_UDIV;
  return divides && is_constant(sr_operand(graph, node, 1))
             ? sr_operand(graph, node, 1)->constant.integer
             : 0;
}

/* (end - start) / divisor. */
static sr_phrase vector_size(sr_names *names, const sr_node *difference, sr_int divisor) {
  static const struct {
    sr_role end;
    const char *accessor;
  } forms[] = {{SR_END, "size()"}, {SR_STORAGE_END, "capacity()"}};
  for (size_t i = 0; difference->op == SR_SUB && i < SR_COUNT(forms); i++) {
    sr_owner vector =
        vector_between(names, difference->operands[1], difference->operands[0], forms[i].end);
    if (!vector.role) continue;
    /* Debug info may only declare the elements' class. */
    sr_int size = (sr_int)sr_type_bits(vector.element) / 8;
    if (!size && divisor > 1) size = divisor;
    if (!size || size % divisor) break;
    const char *count = SR_JOIN(names->arena, vector.prefix, forms[i].accessor);
    if (size == divisor) return (sr_phrase){count, SR_ATOM};
    return (sr_phrase){SR_JOIN(names->arena, sr_int_text(names->arena, size / divisor), "*", count),
                       SR_PRODUCT};
  }
  return (sr_phrase){0};
}

/* libc++ keeps a short string inside its object, so the start is either loaded or lies there. */
static const char *string_start(sr_names *names, sr_id loaded, const sr_node *inside) {
  const sr_node *load = sr_node_at(names->graph, loaded);
  sr_id address =
      load->op == SR_LOAD ? sr_node_of(names->graph, LLVMGetOperand(load->value, 0)) : SR_NONE;
  if (address == SR_NONE) return NULL;
  sr_poly gap = sr_poly_sub(names->arena, sr_named_poly(names, address, SR_SIGNED),
                            sr_named_poly(names, inside - names->graph->nodes.at, SR_SIGNED));
  /* The pointer is the third word, and the characters follow the first byte. */
  if (!sr_poly_equal(gap, sr_poly_constant(2 * (sr_int)load->width / 8 - 1))) return NULL;
  sr_owner string = owner_as(names, loaded, SR_ELEMENTS);
  return string.role ? SR_JOIN(names->arena, string.prefix, "data()") : NULL;
}

/* libc++ keeps the size of a short string in its first byte, beside a flag. */
static sr_phrase string_size(sr_names *names, const sr_node *choice) {
  unsigned first = choice->op == SR_SELECT;
  for (unsigned i = 0; choice->operand_count == first + 2 && i < 2; i++) {
    const sr_node *shift = sr_operand(names->graph, choice, first + !i);
    if (choice->is_pointer && shift->op == SR_ADD) {
      const char *start = string_start(names, choice->operands[first + i], shift);
      if (start) return (sr_phrase){start, SR_ATOM};
    }
    if (shift->op == SR_ZEXT) shift = sr_operand(names->graph, shift, 0);
    if (shift->op != SR_LSHR || divisor_of(names->graph, shift) != 2) continue;
    sr_owner string = owner_as(names, choice->operands[first + i], SR_LONG_SIZE);
    if (string.role) return (sr_phrase){SR_JOIN(names->arena, string.prefix, "size()"), SR_ATOM};
  }
  return (sr_phrase){0};
}

sr_phrase sr_size_phrase(sr_names *names, sr_id id) {
  const sr_graph *graph = names->graph;
  const sr_node *node = sr_node_at(graph, id);
  if (node->op == SR_SELECT || node->op == SR_PHI) return string_size(names, node);
  sr_int divisor = divisor_of(graph, node);
  if (divisor <= 0) return vector_size(names, node, 1);
  return vector_size(names, sr_node_at(graph, sr_without_casts(graph, node->operands[0])), divisor);
}

/* Comparisons. */

static const char *emptiness_text(sr_names *names, const sr_node *test, bool truth) {
  for (unsigned i = 0; i < 2; i++) {
    sr_owner vector = vector_between(names, test->operands[i], test->operands[!i], SR_END);
    if (vector.role)
      return SR_JOIN(names->arena, (test->op == SR_EQ) == truth ? "" : "!", vector.prefix,
                     "empty()");
  }
  return NULL;
}

static const char *fullness_text(sr_names *names, const sr_node *test, bool truth) {
  if (test->op != SR_ULT || !sr_operand(names->graph, test, 1)->is_pointer) return NULL;
  sr_owner room = owner_as(names, test->operands[1], SR_STORAGE_END);
  sr_owner used = room.role ? owner_as(names, test->operands[0], SR_END) : room;
  if (!used.role || strcmp(used.name, room.name) != 0) return NULL;
  return SR_JOIN(names->arena, used.prefix, "size()", truth ? " < " : " >= ", used.prefix,
                 "capacity()");
}

/* The values for which an ordering with a constant has a truth, and the node that it tests. */
typedef struct {
  sr_id subject;
  sr_int lo, hi;
} band;

static band band_of(const sr_graph *graph, const sr_node *test, bool truth) {
  sr_reading reading = sr_order_reading(test->op);
  unsigned side = is_constant(sr_operand(graph, test, 1));
  const sr_node *limit = sr_operand(graph, test, side);
  if (!is_constant(limit)) return (band){.subject = SR_NONE};
  sr_int value = sr_wrap(limit->constant.integer, limit->width, reading);
  bool strict = sr_is_strict(test->op, truth);
  if (side == truth)
    return (band){test->operands[!side], sr_type_min(limit->width, reading), value - strict};
  return (band){test->operands[!side], value + strict, sr_type_max(limit->width, reading)};
}

/* A byte starts a character of UTF-8 unless it is 10xxxxxx. */
static const char *boundary_text(sr_names *names, const sr_node *test, bool truth) {
  enum { LEAST_START = -64 };
  band values = band_of(names->graph, test, truth);
  bool starts = values.lo == LEAST_START;
  if (values.subject == SR_NONE || sr_node_at(names->graph, values.subject)->width != 8 ||
      (!starts && values.hi != LEAST_START - 1))
    return NULL;
  sr_owner text = owner_as(names, values.subject, SR_ELEMENT);
  if (!text.is_utf8) return NULL;
  return SR_JOIN(names->arena, text.index, starts ? " is a" : " is not a", " char boundary of ",
                 text.name);
}

/* LLVM tests lo <= x <= hi with one unsigned comparison of x + c. A sum such as `i + 1 < 256` is
 * more likely the source's own. */
static const char *band_text(sr_names *names, const sr_node *test, bool truth) {
  const sr_graph *graph = names->graph;
  for (unsigned negated = 0; negated < 2; negated++) {
    band values = band_of(graph, test, truth != negated);
    const sr_node *sum = values.subject == SR_NONE ? NULL : sr_node_at(graph, values.subject);
    if (!sum || sum->op != SR_ADD || !is_constant(sr_operand(graph, sum, 1)) ||
        sr_goes_by_variable(names, values.subject))
      return NULL;
    sr_int addend = sr_operand(graph, sum, 1)->constant.integer;
    sr_int half = sr_type_max(sum->width, SR_SIGNED);
    bool is_signed = addend > 0;
    if (values.hi < values.lo || values.hi - values.lo > half || (is_signed && !values.lo))
      continue;
    sr_int lo = sr_wrap(values.lo - addend, sum->width, is_signed);
    sr_int hi = sr_wrap(values.hi - addend, sum->width, is_signed);
    if (hi < lo || hi > half + lo || lo > half) continue;
    const char *name =
        sr_bracketed(names, sr_node_phrase(names, sum->operands[0], is_signed), SR_SUM);
    return SR_JOIN(names->arena, negated ? "!(" : "", sr_int_text(names->arena, lo), " <= ", name,
                   " <= ", sr_int_text(names->arena, hi), negated ? ")" : "");
  }
  return NULL;
}

static const char *sum_text(sr_names *names, const sr_node *sum, bool overflows) {
  return SR_JOIN(names->arena, sr_operation_phrase(names, SR_ADD, sum, SR_UNSIGNED).text,
                 overflows ? " overflows u" : " fits in u", sr_int_text(names->arena, sum->width));
}

/* a + b < a is how LLVM tests an unsigned sum. */
static const char *carry_text(sr_names *names, const sr_node *test, bool truth) {
  bool is_less = test->op == SR_ULT;
  const sr_node *sum = sr_operand(names->graph, test, !is_less);
  sr_id part = test->operands[is_less];
  if (sum->op != SR_ADD || (sum->operands[0] != part && sum->operands[1] != part)) return NULL;
  return sum_text(names, sum, truth == is_less);
}

/* So is ~a < b. */
static const char *headroom_text(sr_names *names, const sr_node *test, bool truth) {
  bool is_less = test->op == SR_ULT;
  const sr_node *room = sr_operand(names->graph, test, !is_less);
  if (!sr_is_complement(names->graph, room)) return NULL;
  sr_id parts[2] = {room->operands[0], test->operands[is_less]};
  return sum_text(names, &(sr_node){.operands = parts, .operand_count = 2, .width = room->width},
                  truth == is_less);
}

/* LLVM tests the top bit of an unsigned number as a sign. */
static const char *top_bit_text(sr_names *names, const sr_node *test, bool truth) {
  band values = band_of(names->graph, test, truth);
  if (values.subject == SR_NONE || (values.lo && values.hi != -1) ||
      !sr_is_unsigned(names, values.subject))
    return NULL;
  const char *name =
      sr_bracketed(names, sr_node_phrase(names, values.subject, SR_UNSIGNED), SR_SUM);
  return SR_JOIN(names->arena, name, values.lo ? " >= 2^" : " < 2^",
                 sr_int_text(names->arena, sr_node_at(names->graph, values.subject)->width - 1));
}

const char *sr_idiom_text(sr_names *names, const sr_node *test, bool truth) {
  typedef const char *idiom(sr_names *, const sr_node *, bool);
  static idiom *const equalities[] = {emptiness_text, NULL};
  static idiom *const orderings[][5] = {
      [SR_UNSIGNED] = {fullness_text, carry_text, headroom_text, band_text},
      [SR_SIGNED] = {boundary_text, top_bit_text}};
  idiom *const *idioms =
      sr_is_equality(test->op) ? equalities : orderings[sr_order_reading(test->op)];
  sr_names_mark mark = sr_mark_names(names);
  for (idiom *const *next = idioms; *next; next++) {
    const char *text = (*next)(names, test, truth);
    if (text) return text;
    sr_rewind_names(names, mark);
  }
  return NULL;
}
