#include "certificate.h"

#include "glue.h"
#include "support/text.h"

#include <llvm-c/Analysis.h>
#include <llvm-c/IRReader.h>
#include <llvm-c/Target.h>
#include <stdlib.h>

enum {
  WIDEST_INTEGER = 256,
  /* Formulas are read and translated by recursion. */
  DEEPEST_FORMULA = 64,
  MOST_DIGITS = 80,
};

#define MAGIC "symrange-certificate "
#define DIGITS "0123456789"

typedef struct {
  certificate *own;
  const char *at;
  line *now;
} reader;

/* The sorts of an operator's parts: a truth, a number, an integer value, a float, any value, a
 * loop, a width, a positive constant, or a double. With a +, the last may be repeated. */
static const struct {
  char sort;
  const char *word, *parts;
} operators[] = {
    {'t', "and", "t+"},      {'t', "or", "t+"},     {'t', "not", "t"},      {'t', "=", "nn"},
    {'t', "<", "nn"},        {'t', "<=", "nn"},     {'t', ">=", "nn"},      {'t', "divides", "cn"},
    {'t', "poison", "v"},    {'t', "nan", "f"},     {'t', "within", "fdd"}, {'n', "+", "nn+"},
    {'n', "-", "nn+"},       {'n', "*", "nn+"},     {'n', "u", "i"},        {'n', "s", "i"},
    {'n', "unsigned", "wn"}, {'n', "signed", "wn"}, {'n', "trips", "l"}};

bool is_float(LLVMValueRef value) {
  LLVMTypeKind kind = LLVMGetTypeKind(LLVMTypeOf(value));
  return kind == LLVMFloatTypeKind || kind == LLVMDoubleTypeKind;
}

unsigned width_of(const certificate *own, LLVMValueRef value, unsigned member) {
  LLVMTypeRef type = LLVMTypeOf(value);
  if (LLVMGetTypeKind(type) == LLVMStructTypeKind && LLVMCountStructElementTypes(type) == 2)
    type = LLVMStructGetTypeAtIndex(type, member);
  else if (member)
    return 0;
  switch (LLVMGetTypeKind(type)) {
  case LLVMIntegerTypeKind:
    return LLVMGetIntTypeWidth(type) <= WIDEST_INTEGER ? LLVMGetIntTypeWidth(type) : 0;
  case LLVMPointerTypeKind: return LLVMGetPointerAddressSpace(type) ? 0 : own->address_width;
  case LLVMFloatTypeKind: return is_float(value) ? 32 : 0;
  case LLVMDoubleTypeKind: return is_float(value) ? 64 : 0;
  default: return 0;
  }
}

static bool take(reader *in, const char *text) {
  in->at += strspn(in->at, " ");
  bool matches = !strncmp(in->at, text, strlen(text));
  in->at += matches ? strlen(text) : 0;
  return matches;
}

static const char *take_until(reader *in, const char *ends) {
  size_t length = strcspn(in->at, ends);
  in->at += length;
  return sr_copy_bytes(in->own->arena, in->at - length, length);
}

static const char *take_string(reader *in) {
  const char *text = take(in, "\"") ? take_until(in, "\"\n") : NULL;
  return text && take(in, "\"") ? text : NULL;
}

static LLVMValueRef take_name(reader *in) {
  if (take(in, "%")) return local_named(in->own->before, take_until(in, " #)\n"));
  if (!take(in, "@")) return NULL;
  LLVMModuleRef module = LLVMGetGlobalParent(in->own->before);
  const char *name = take_until(in, " )\n");
  LLVMValueRef variable = LLVMGetNamedGlobal(module, name);
  return variable ? variable : LLVMGetNamedFunction(module, name);
}

/* An invariant may speak of its block's phis and counter, and of what has been computed before. */
static bool is_in_scope(const reader *in, LLVMValueRef value) {
  const blocks *flow = &in->own->flow;
  if (in->now->kind != INVARIANT) return !LLVMValueIsBasicBlock(value);
  sr_id header = block_id(flow, LLVMValueAsBasicBlock(in->now->subject));
  if (LLVMValueIsBasicBlock(value))
    return value == in->now->subject && !flow->at[header].is_irreducible;
  sr_id home = home_of(flow, value);
  return home == header ? LLVMIsAPHINode(value) != NULL : dominates(flow, home, header);
}

static bool take_value(reader *in, char sort, formula *atom) {
  atom->value = take_name(in);
  if (!atom->value || !is_in_scope(in, atom->value)) return false;
  SR_PUSH(in->own->arena, in->now->mentioned, atom->value);
  if (sort == 'l') return LLVMValueIsBasicBlock(atom->value);
  atom->member = !take(in, "#0") && take(in, "#1");
  return width_of(in->own, atom->value, atom->member) &&
         (sort == 'v' || is_float(atom->value) == (sort == 'f'));
}

static bool is_constant(char sort, const char *word) {
  if (sort == 't') return !strcmp(word, "true") || !strcmp(word, "false");
  if (sort == 'd')
    return !strncmp(word, "0x", 2) && strlen(word) == 18 && strspn(word + 2, DIGITS "ABCDEF") == 16;
  const char *digits = word + (sort == 'n' && *word == '-');
  if (!*digits || digits[strspn(digits, DIGITS)] || strlen(digits) > MOST_DIGITS) return false;
  if (*digits == '0') return sort == 'n' && !digits[1];
  return sort != 'w' || strtol(digits, NULL, 10) <= WIDEST_INTEGER;
}

static formula *take_formula(reader *in, char sort, unsigned depth) {
  formula *own = SR_NEW(in->own->arena, formula, 1);
  if (strchr("ifvl", sort)) return take_value(in, sort, own) ? own : NULL;
  bool is_list = take(in, "(");
  own->word = take_until(in, " ()\n");
  if (!is_list) return is_constant(sort, own->word) ? own : NULL;
  const char *parts = NULL;
  for (size_t i = 0; i < SR_COUNT(operators) && depth < DEEPEST_FORMULA; i++)
    if (operators[i].sort == sort && !strcmp(operators[i].word, own->word))
      parts = operators[i].parts;
  if (!parts) return NULL;
  while (!take(in, ")")) {
    formula *part = *parts ? take_formula(in, parts[-(*parts == '+')], depth + 1) : NULL;
    if (!part) return NULL;
    SR_PUSH(in->own->arena, own->parts, part);
    parts += *parts != '+';
  }
  return !*parts || *parts == '+' ? own : NULL;
}

static bool take_line(reader *in) {
  static const char *const words[] = {"edit ", "invariant ", "assume ", "omitted "};
  line *now = in->now;
  while (!take(in, words[now->kind]))
    if (now->kind++ == OMITTED) return false;
  now->subject = take_name(in);
  if (!now->subject) return false;
  bool is_block = LLVMValueIsBasicBlock(now->subject);
  if (now->kind == INVARIANT || now->kind == OMITTED) {
    sr_id id = is_block ? block_id(&in->own->flow, LLVMValueAsBasicBlock(now->subject)) : SR_NONE;
    if (id == SR_NONE || !in->own->flow.at[id].closes_cycle) return false;
  } else if (now->kind == ASSUME ? is_block : !is_block && !LLVMIsAInstruction(now->subject)) {
    return false;
  }
  now->what = now->kind == INVARIANT ? "" : take_string(in);
  now->source = now->kind == EDIT ? take_string(in) : "";
  if (now->kind == INVARIANT || now->kind == ASSUME) {
    const char *start = in->at + strspn(in->at, " ");
    now->text = sr_copy_bytes(in->own->arena, start, strcspn(start, "\n"));
    now->claim = take_formula(in, 't', 0);
    if (!now->claim) return false;
  }
  return now->what && now->source && take(in, "\n");
}

/* One module, with the function as it was and then as it is. Null if a line has no mark. */
static const char *unfold_listing(sr_arena *arena, const char *at, const char *end) {
  static const char name[] = "@edited(";
  sr_text sides[2] = {{.arena = arena}, {.arena = arena}};
  bool is_inside = false;
  for (size_t length; at < end; at += length) {
    length = strcspn(at, "\n") + 1;
    if (length == 1) continue;
    if (*at != ' ' && !(is_inside && strchr("+-", *at))) return NULL;
    if (*at != '+') sr_text_add_bytes(&sides[0], at + 1, length - 1);
    const char *named = strncmp(at, " define ", strlen(" define ")) ? NULL : strstr(at, name);
    if (named && named < at + length) {
      if (at[length - 2] != '{') return NULL; /* or a marked line could change a parameter */
      sr_text_add_bytes(&sides[1], at, named - at);
      sr_text_add(&sides[1], "@edited_after(");
      sr_text_add_bytes(&sides[1], named + strlen(name), at + length - named - strlen(name));
      is_inside = true;
    } else if (is_inside && *at != '-') {
      sr_text_add_bytes(&sides[1], at + 1, length - 1);
    }
    is_inside &= strncmp(at, " }\n", 3) != 0;
  }
  return SR_JOIN(arena, sr_text_string(&sides[0]), sr_text_string(&sides[1]));
}

static const char *read_ir(certificate *own, const char *text) {
  LLVMModuleRef module = NULL;
  char *message = NULL;
  LLVMMemoryBufferRef buffer =
      LLVMCreateMemoryBufferWithMemoryRange(text, strlen(text), "IR", true);
  bool is_bad = LLVMParseIRInContext(own->context, buffer, &module, &message) ||
                LLVMVerifyModule(module, LLVMReturnStatusAction, &message);
  const char *why = is_bad ? sr_copy_bytes(own->arena, message, strcspn(message, "\n")) : NULL;
  LLVMDisposeMessage(message);
  if (why) return SR_JOIN(own->arena, "its IR is not valid: ", why);
  own->before = LLVMGetNamedFunction(module, "edited");
  own->after = LLVMGetNamedFunction(module, "edited_after");
  if (!own->before || !own->after || LLVMIsDeclaration(own->before) ||
      LLVMIsDeclaration(own->after))
    return "its IR does not define @edited";
  own->flow = find_blocks(own->arena, own->before);
  for (sr_id id = 0; id < own->flow.count; id++)
    if (!*LLVMGetBasicBlockName(own->flow.at[id].ref)) return "a block of its IR has no name";
  own->has_floats = has_ieee_floats(own->before);
  if (has_plain_addresses(module))
    own->address_width = 8 * LLVMPointerSize(LLVMGetModuleDataLayout(module));
  return NULL;
}

const char *read_certificate(certificate *own, const char *text, size_t size) {
  static const char start[] = "\nir\n";
  static const char end[] = "\nend\n";
  reader in = {own, text, NULL};
  if (!take(&in, MAGIC)) return "not a certificate";
  if (!take(&in, "1\n"))
    return SR_JOIN(own->arena, "its format has version '", take_until(&in, "\n"),
                   "', and this symrange reads version 1");
  const char *ir = strstr(text, start);
  if (!ir || strlen(text) != size || strcmp(text + size - strlen(end), end) != 0)
    return "it is cut short or damaged: it does not close with 'end'";
  const char *module =
      unfold_listing(own->arena, ir + strlen(start), text + size - strlen(end) + 1);
  const char *problem =
      module ? read_ir(own, module) : "a line of its IR has no mark, or a wrong one";
  if (problem) return problem;
  own->function = take(&in, "function ") ? take_string(&in) : NULL;
  if (!own->function || !take(&in, "\n")) return "line 2 does not name a function";
  while (in.at <= ir) {
    SR_PUSH(own->arena, own->lines, (line){0});
    in.now = &SR_LAST(own->lines);
    if (!take_line(&in))
      return SR_JOIN(own->arena, "line ", sr_int_text(own->arena, own->lines.count + 2),
                     " is malformed, or names what is not in scope");
  }
  return NULL;
}
