/* All invariants are supposed at once, and each is proved on every edge into its block. One that is
 * not proved is dropped, and the proofs that met it are done again. Those that are left hold, by
 * induction over the times that any of their blocks is entered. Only then come the edits' goals. */
#include "judge.h"

#include "attempt.h"

typedef struct {
  const certificate *file;
  session *solver;
  /* By line. */
  bool *is_usable, *is_shown;
  bool *is_free;       /* it is usable, and rests on no assumption */
  bool **rests_on;     /* the lines that its proofs met */
  const char **breach; /* how an invariant is broken */
} judge;

static bool *new_marks(const judge *own) {
  return SR_NEW(own->file->arena, bool, own->file->lines.count);
}

/* Adds the lines that a proof used to `used`. It is tried again without those that are not free. */
static void note_proof(const judge *own, const goal *proved, attempt made, bool *used) {
  bool is_bound = false;
  for (uint32_t i = 0; i < own->file->lines.count; i++)
    is_bound |= made.met[i] && own->is_usable[i] && !own->is_free[i];
  const bool *allowed = own->is_usable;
  if (is_bound) {
    attempt again = try_level((setting){own->file, own->solver, own->is_free}, proved, made.level);
    if (again.state == PROVED) {
      made = again;
      allowed = own->is_free;
    }
  }
  for (uint32_t i = 0; i < own->file->lines.count; i++) used[i] |= made.met[i] && allowed[i];
}

static void drop(judge *own, sr_id id) {
  own->is_usable[id] = own->is_free[id] = false;
  for (uint32_t i = 0; i < own->file->lines.count; i++)
    if (own->rests_on[i][id]) own->is_shown[i] = false;
}

/* All at once if that is easy, and else one by one. */
static void prove_arrival(judge *own, goal all) {
  const certificate *file = own->file;
  setting with = {file, own->solver, own->is_usable};
  attempt together = all.invariants.count > 1 ? try_level(with, &all, 0) : (attempt){.state = OPEN};
  bool *shared = new_marks(own);
  if (together.state == PROVED) note_proof(own, &all, together, shared);
  for (uint32_t i = 0; i < all.invariants.count; i++) {
    sr_id id = (sr_id)(all.invariants.at[i] - file->lines.at);
    for (uint32_t j = 0; j < file->lines.count; j++) own->rests_on[id][j] |= shared[j];
    if (together.state == PROVED || !own->is_usable[id]) continue;
    goal one = all;
    one.invariants = (line_list){&all.invariants.at[i], 1, 1};
    attempt made = try_goal(with, &one);
    if (made.state == PROVED) note_proof(own, &one, made, own->rests_on[id]);
    if (made.state == BROKEN)
      own->breach[id] = SR_JOIN(file->arena, "the invariant ", file->lines.at[id].text,
                                " fails on the edge from %",
                                LLVMGetBasicBlockName(LLVMGetInstructionParent(all.site)), " to %",
                                name_of(file->lines.at[id].subject), " with ", made.detail);
    if (made.state != PROVED) drop(own, id);
  }
}

/* Takes the invariants of one block that have yet to be shown. Returns whether there were any. */
static bool prove_next_block(judge *own) {
  const certificate *file = own->file;
  goal all = {.kind = ARRIVES};
  for (uint32_t i = 0; i < file->lines.count; i++) {
    const line *hint = &file->lines.at[i];
    if (hint->kind != INVARIANT || !own->is_usable[i] || own->is_shown[i] ||
        (all.invariants.count && all.invariants.at[0]->subject != hint->subject))
      continue;
    SR_PUSH(file->arena, all.invariants, hint);
    own->is_shown[i] = true;
    memset(own->rests_on[i], false, file->lines.count);
  }
  if (!all.invariants.count) return false;
  sr_id header = block_id(&file->flow, LLVMValueAsBasicBlock(all.invariants.at[0]->subject));
  const sr_ids *sources = &file->flow.at[header].sources;
  for (uint32_t i = 0; i < sources->count; i++) {
    all.site = LLVMGetBasicBlockTerminator(file->flow.at[sources->at[i]].ref);
    prove_arrival(own, all);
  }
  return true;
}

/* Adds what the marked lines rest on, at any remove. Returns the assumptions among them all. */
static const char *assumptions_behind(const judge *own, bool *used) {
  const certificate *file = own->file;
  for (bool grew = true; grew;) {
    grew = false;
    for (uint32_t i = 0; i < file->lines.count; i++)
      for (uint32_t j = 0; used[i] && j < file->lines.count; j++) {
        grew |= own->rests_on[i][j] && !used[j];
        used[j] |= own->rests_on[i][j];
      }
  }
  sr_text text = {.arena = file->arena};
  for (uint32_t i = 0; i < file->lines.count; i++)
    if (used[i] && file->lines.at[i].kind == ASSUME)
      sr_text_add(&text, SR_JOIN(file->arena, text.chars.count ? "; " : "", file->lines.at[i].what,
                                 ": ", file->lines.at[i].text));
  return sr_text_string(&text);
}

static void prove_invariants(judge *own) {
  const certificate *file = own->file;
  for (uint32_t i = 0; i < file->lines.count; i++) {
    own->rests_on[i] = new_marks(own);
    own->is_usable[i] = file->lines.at[i].claim;
    own->is_free[i] = file->lines.at[i].kind == INVARIANT;
  }
  while (prove_next_block(own)) continue;
  bool *used = new_marks(own);
  for (uint32_t i = 0; i < file->lines.count; i++) {
    memcpy(used, own->rests_on[i], file->lines.count);
    if (own->is_free[i]) own->is_free[i] = !*assumptions_behind(own, used);
  }
}

/* The first broken invariant among those that were met, or among all. */
static const char *breach_among(const judge *own, const bool *met) {
  for (uint32_t i = 0; i < own->file->lines.count; i++)
    if (own->breach[i] && (!met || met[i])) return own->breach[i];
  return NULL;
}

static const char *const flaws[] = {[SAME_WAY] = "the edited branch goes another way",
                                    [SAME_VALUE] = "the new value does not refine the old",
                                    [SAME_RESULT] = "the new result does not refine the old",
                                    [SURVIVES] = "the new division is undefined",
                                    [FITS] = "the length is greater than the size"};

static verdict judge_edit(const judge *own, const edit *change, const char **detail) {
  *detail = change->obstacle;
  if (*detail) return UNDECIDED;
  bool *used = new_marks(own);
  for (uint32_t i = 0; i < change->goals.count; i++) {
    const goal *next = &change->goals.at[i];
    attempt made = try_goal((setting){own->file, own->solver, own->is_usable}, next);
    if (made.state == PROVED) {
      note_proof(own, next, made, used);
      continue;
    }
    *detail = made.state == BROKEN
                  ? SR_JOIN(own->file->arena, flaws[next->kind], " with ", made.detail)
                  : breach_among(own, made.met);
    if (*detail) return REFUTED;
    *detail = made.detail;
  }
  if (*detail) return UNDECIDED;
  *detail = assumptions_behind(own, used);
  if (change->premise)
    *detail = SR_JOIN(own->file->arena, change->premise, **detail ? "; " : "", *detail);
  return **detail ? ASSUMED : VERIFIED;
}

static void judge_edits(judge *own, result_list *results) {
  const certificate *file = own->file;
  edit_list edits = find_edits(file);
  if (edits.count) prove_invariants(own);
  bool is_refuted = false;
  for (uint32_t i = 0; i < edits.count; i++) {
    const edit *change = &edits.at[i];
    const char *target = name_of(change->target);
    if (!*target) target = LLVMGetBasicBlockName(LLVMGetInstructionParent(change->target));
    result made = {.fields = {change->kind, file->function, change->source,
                              SR_JOIN(file->arena, "%", target)}};
    made.verdict = judge_edit(own, change, &made.fields[DETAIL]);
    is_refuted |= made.verdict == REFUTED;
    SR_PUSH(file->arena, *results, made);
  }
  /* A hint that does not hold is a refutation, even if the solver did not need it. */
  if (is_refuted || !results->count || !breach_among(own, NULL)) return;
  results->at[0].verdict = REFUTED;
  results->at[0].fields[DETAIL] = breach_among(own, NULL);
}

const char *judge_file(sr_arena *arena, const solver *by, const char *text, size_t size,
                       result_list *results) {
  certificate file = {.arena = arena, .context = LLVMContextCreate()};
  const char *problem = read_certificate(&file, text, size);
  if (!problem) {
    session talk = {.by = by};
    judge own = {.file = &file, .solver = &talk};
    own.is_usable = new_marks(&own);
    own.is_shown = new_marks(&own);
    own.is_free = new_marks(&own);
    own.rests_on = SR_NEW(arena, bool *, file.lines.count);
    own.breach = SR_NEW(arena, const char *, file.lines.count);
    judge_edits(&own, results);
    end_session(&talk);
  }
  LLVMContextDispose(file.context);
  return problem;
}
