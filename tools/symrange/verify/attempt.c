#include "attempt.h"

#include <stdlib.h>

/* Values that a counterexample shows. */
enum { MOST_SHOWN = 12 };

/* A level is a theory and one of these sizes. */
static const unsigned rounds[] = {1, 2, WIDE_ROUNDS, ALL_ROUNDS};

enum { SIZES = SR_COUNT(rounds), LEVELS = 2 * SIZES };

static term variable_of(value own) {
  return own.truth ? own.truth : own.real ? own.real : own.as[SIGNED].text;
}

/* What the model gives a variable. Integers are shown signed, as LLVM shows them. */
static const char *model_value(script *out, const char *model, term variable, unsigned width) {
  const char *start = spell(out, "((%s ", variable);
  const char *at = strstr(model, start);
  const char *end = at ? strstr(at, "))\n") : NULL;
  if (!end) return "?";
  at += strlen(start);
  if (!strncmp(at, "(- ", 3)) return spell(out, "-%.*s", (int)strcspn(at + 3, ")"), at + 3);
  if (*at != '#' || width > 64) return sr_copy_bytes(out->arena, at, end - at);
  sr_int bits = strtoull(at + 2, NULL, at[1] == 'x' ? 16 : 2);
  return sr_int_text(out->arena, bits - (bits >> (width - 1) << width));
}

/* Without a model, adds the requests for one. The goal's own values were mentioned first. */
static const char *show_values(query *asked, const char *model) {
  script *out = &asked->out;
  sr_text shown = {.arena = out->arena};
  for (uint32_t i = 0; i < asked->mentions.count && i < MOST_SHOWN; i++) {
    mention own = asked->mentions.at[i];
    term variable = variable_of(own.own);
    if (!variable || !*name_of(own.ir)) continue;
    if (!model) {
      sr_text_add(&shown,
                  spell(out, "(get-value (%s))\n(get-value (%s))\n", variable, own.own.poison));
      continue;
    }
    bool is_poison = !strcmp(model_value(out, model, own.own.poison, 1), "true");
    bool is_edited = LLVMIsAInstruction(own.ir) && home_of(&asked->file->flow, own.ir) == SR_NONE;
    bool is_pair = LLVMGetTypeKind(LLVMTypeOf(own.ir)) == LLVMStructTypeKind;
    sr_text_add(&shown,
                spell(out, "%s%s%c%s%s = %s", shown.chars.count ? ", " : "",
                      is_edited ? "new " : "", LLVMIsAConstant(own.ir) ? '@' : '%', name_of(own.ir),
                      !is_pair     ? ""
                      : own.member ? "#1"
                                   : "#0",
                      is_poison ? "poison" : model_value(out, model, variable, own.own.width)));
  }
  return sr_text_string(&shown);
}

/* Why a model of the query need not be a flaw in the certificate, or null. */
static const char *approximation_in(query *asked) {
  script *out = &asked->out;
  if (out->loosened) return spell(out, "the verifier does not model %s", out->loosened);
  if (out->has_floats && out->theory == INTEGERS) return "it depends on floats";
  return NULL;
}

static const char *gap_in_hints(query *asked) {
  for (uint32_t i = 0; i < asked->file->lines.count; i++) {
    const line *own = &asked->file->lines.at[i];
    if (asked->met[i] && own->kind == OMITTED)
      return spell(&asked->out, "of the loop at %%%s, the certificate omits %s",
                   name_of(own->subject), own->what);
    if (asked->met[i] && !asked->may_use[i])
      return spell(&asked->out, "it may need an invariant of %%%s that was not shown: %s",
                   name_of(own->subject), own->text);
  }
  return NULL;
}

/* What a query and its reply leave for the next. */
typedef struct {
  const char *script;
  reply got;
  bool is_exact; /* it has a model that the other theory would find too */
} exchange;

static attempt ask(setting with, const goal *own, unsigned level, sr_arena *arena, exchange *last) {
  query asked =
      new_query(arena, with.file, level < SIZES ? INTEGERS : BIT_VECTORS, own->site, with.may_use);
  state(&asked.out, T(&asked.out, "not", goal_term(&asked, own)));
  take_in(&asked, rounds[level % SIZES]);
  const char *text = sr_text_string(&asked.out.text);
  if (!last->script || strcmp(last->script, text) != 0)
    last->got = solve(arena, with.solver, text, show_values(&asked, NULL));
  last->script = text;
  reply got = last->got;
  last->is_exact = got.outcome == SAT && !approximation_in(&asked);
  attempt made = {got.outcome == UNSAT ? PROVED : OPEN, "the solver ran out of steps", NULL, level};
  if (got.outcome == FAILED) made.detail = SR_JOIN(arena, SOLVER_FAILED, got.text);
  if (got.outcome == SAT)
    made.detail = last->is_exact ? gap_in_hints(&asked) : approximation_in(&asked);
  if (!made.detail) {
    made.state = rounds[level % SIZES] == ALL_ROUNDS ? BROKEN : OPEN;
    made.detail = show_values(&asked, got.text);
  }
  made.detail = SR_JOIN(with.file->arena, made.detail);
  made.met = memcpy(SR_NEW(with.file->arena, bool, with.file->lines.count), asked.met,
                    with.file->lines.count);
  return made;
}

attempt try_level(setting with, const goal *own, unsigned level) {
  sr_arena arena = {0};
  attempt made = ask(with, own, level, &arena, &(exchange){0});
  sr_arena_free(&arena);
  return made;
}

/* A query may be hard because it is too small to be refuted. So the integers get a second chance,
 * but no more. */
attempt try_goal(setting with, const goal *own) {
  sr_arena arena = {0};
  exchange last = {0};
  attempt made = {.state = OPEN};
  bool has_model[SIZES] = {0};
  unsigned chances[] = {[INTEGERS] = 2, [BIT_VECTORS] = 1};
  for (unsigned level = 0; level < LEVELS && made.state == OPEN && !has_model[SIZES - 1]; level++) {
    if (!chances[level / SIZES] || has_model[level % SIZES]) continue;
    made = ask(with, own, level, &arena, &last);
    has_model[level % SIZES] = last.is_exact;
    chances[level / SIZES] -= last.got.outcome != SAT;
  }
  sr_arena_free(&arena);
  return made;
}
