#include "query.h"

#include "glue.h"

#include <stdlib.h>

enum {
  /* Operations that one round follows from a value to its operands. */
  ROUND_DEPTH = 4,
  /* A fact touches the query if one of these first operations behind it is there. */
  TOUCH_DEPTH = 4,
  /* Over bit-vectors, a loop goes round fewer than 2^66 times. */
  COUNTER_BITS = 66,
};

/* What the query has said of one block. */
typedef struct passage {
  term is_passed;
  term *edges; /* by source: the path comes from there; null for one that closes a cycle */
  number trips;
  bool is_traced; /* to its dominator */
} passage;

static uint64_t key_of(LLVMValueRef ir, unsigned member) { return sr_pointer_key(ir) + member; }

static value mention_value(query *asked, LLVMValueRef ir, unsigned member) {
  sr_id place = sr_map_get(&asked->places, key_of(ir, member));
  if (place < asked->mentions.count) return asked->mentions.at[place].own;
  value own = {.width = width_of(asked->file, ir, member)};
  if (!own.width) return own;
  LLVMValueRef part = LLVMIsAConstant(ir) ? LLVMGetAggregateElement(ir, member) : NULL;
  if (part) ir = part;
  if (constant_value(&asked->out, ir, own.width, &own)) return own;
  own = new_value(&asked->out, own.width, is_float(ir));
  /* Each use of undef is a value of its own, and is not poison. */
  if (LLVMIsUndef(ir)) {
    own.poison = LLVMIsPoison(ir) ? "true" : "false";
    return own;
  }
  sr_map_put(asked->out.arena, &asked->places, key_of(ir, part ? 0 : member),
             asked->mentions.count);
  SR_PUSH(asked->out.arena, asked->mentions, (mention){ir, part ? 0 : member, own});
  return own;
}

value value_of(query *asked, LLVMValueRef ir, unsigned member) {
  LLVMValueRef twin = LLVMIsAConstant(ir) ? NULL : local_named(asked->file->before, name_of(ir));
  return mention_value(asked, twin ? twin : ir, member);
}

value new_result_of(query *asked, LLVMValueRef instruction, unsigned member) {
  return mention_value(asked, instruction, member);
}

void note_unmodelled(query *asked, LLVMValueRef instruction) {
  if (asked->takes_all) return;
  asked->out.loosened = spell(&asked->out, "%%%s", name_of(instruction));
}

static void add_fact(query *asked, fact own) { SR_PUSH(asked->out.arena, asked->facts, own); }

static void add_lines(query *asked, term when, LLVMValueRef subject) {
  for (sr_id i = 0; i < asked->file->lines.count; i++) {
    const line *own = &asked->file->lines.at[i];
    bool is_global = own->kind == ASSUME && !LLVMIsAInstruction(own->subject);
    if (own->kind != EDIT && (subject ? own->subject == subject : is_global))
      add_fact(asked, (fact){OF_LINE, when, own->subject, i, false});
  }
}

static void add_results(query *asked, term when, LLVMValueRef at) {
  if (is_noundef(at)) add_fact(asked, (fact){OF_DEFINED, when, at, 0, false});
  if (is_division(at) || LLVMIsAIntrinsicInst(at))
    add_fact(asked, (fact){OF_SURVIVAL, when, at, 0, false});
  for (int i = 0; i < LLVMGetNumOperands(at); i++)
    if (needs_defined_operand(at, i))
      add_fact(asked, (fact){OF_DEFINED, when, LLVMGetOperand(at, i), 0, false});
  add_lines(asked, when, at);
}

static void add_edge(query *asked, term when, LLVMValueRef terminator, LLVMBasicBlockRef to) {
  add_fact(asked, (fact){OF_EDGE, when, terminator, block_id(&asked->file->flow, to), false});
  if (LLVMIsAInvokeInst(terminator) && LLVMGetNormalDest(terminator) == to)
    add_results(asked, when, terminator);
}

void take_edge(query *asked, LLVMBasicBlockRef to) { add_edge(asked, "true", asked->site, to); }

/* The path passes a block: then it has run its instructions, as far as the site. */
static term passes(query *asked, sr_id id) {
  passage *own = &asked->passages[id];
  if (own->is_passed) return own->is_passed;
  own->is_passed = new_truth(&asked->out);
  LLVMBasicBlockRef ref = asked->file->flow.at[id].ref;
  add_lines(asked, own->is_passed, LLVMBasicBlockAsValue(ref));
  for (LLVMValueRef at = LLVMGetFirstInstruction(ref);
       at != asked->site && !LLVMIsATerminatorInst(at); at = LLVMGetNextInstruction(at))
    add_results(asked, own->is_passed, at);
  return own->is_passed;
}

/* The path enters a block by one of the edges that close no cycle. */
static void open_edges(query *asked, sr_id id) {
  script *out = &asked->out;
  const block *own = &asked->file->flow.at[id];
  if (asked->passages[id].edges || !id || own->is_irreducible) return;
  term *edges = asked->passages[id].edges = SR_NEW(out->arena, term, own->sources.count);
  term any = "false";
  for (uint32_t i = 0; i < own->sources.count && own->sources.at[i] < id; i++) {
    edges[i] = new_truth(out);
    any = T(out, "or", any, edges[i]);
    state_if(out, edges[i], passes(asked, own->sources.at[i]));
    add_edge(asked, edges[i],
             LLVMGetBasicBlockTerminator(asked->file->flow.at[own->sources.at[i]].ref), own->ref);
  }
  state_if(out, passes(asked, id), any);
}

/* The path passes a block's dominator too. A merge is opened only for its phis, or if all is taken.
 */
static void trace_back(query *asked) {
  const blocks *flow = &asked->file->flow;
  for (sr_id id = flow->count; id-- > 1;) {
    passage *own = &asked->passages[id];
    if (!own->is_passed) continue;
    const sr_ids *sources = &flow->at[id].sources;
    if (asked->opens_merges || sources->count == 1 || sources->at[1] >= id) open_edges(asked, id);
    if (!own->is_traced)
      state_if(&asked->out, own->is_passed, passes(asked, flow->at[id].dominator));
    own->is_traced = true;
  }
}

static LLVMValueRef input_from(LLVMValueRef phi, LLVMBasicBlockRef source) {
  unsigned i = 0;
  while (LLVMGetIncomingBlock(phi, i) != source) i++;
  return LLVMGetIncomingValue(phi, i);
}

/* A phi with fast-math flags may be poison, or another zero, though its input is not. */
static bool is_plain_phi(LLVMValueRef phi) {
  return !LLVMCanValueUseFastMathFlags(phi) || !LLVMGetFastMathFlags(phi);
}

static void describe_phi(query *asked, mention phi) {
  script *out = &asked->out;
  const blocks *flow = &asked->file->flow;
  sr_id id = home_of(flow, phi.ir);
  if (!is_plain_phi(phi.ir)) note_unmodelled(asked, phi.ir);
  if (id == SR_NONE || flow->at[id].closes_cycle || !is_plain_phi(phi.ir)) return;
  open_edges(asked, id);
  for (uint32_t i = 0; i < flow->at[id].sources.count; i++) {
    value input =
        value_of(asked, input_from(phi.ir, flow->at[flow->at[id].sources.at[i]].ref), phi.member);
    state_if(
        out, asked->passages[id].edges[i],
        T(out, "and", same_bits(out, phi.own, input), T(out, "=", phi.own.poison, input.poison)));
  }
}

static void describe_mentions(query *asked, unsigned depth) {
  for (unsigned step = 0; step < depth && asked->described < asked->mentions.count; step++)
    for (uint32_t end = asked->mentions.count; asked->described < end;) {
      mention next = asked->mentions.at[asked->described++];
      if (LLVMIsAPHINode(next.ir))
        describe_phi(asked, next);
      else
        describe_value(asked, next.ir, next.member, next.own);
    }
}

static LLVMValueRef selector_of(LLVMValueRef terminator) {
  if (LLVMIsASwitchInst(terminator)) return LLVMGetOperand(terminator, 0);
  return LLVMIsABranchInst(terminator) && LLVMIsConditional(terminator)
             ? LLVMGetCondition(terminator)
             : NULL;
}

static bool leads_to(LLVMValueRef terminator, unsigned successor, const char *name) {
  return !strcmp(LLVMGetBasicBlockName(LLVMGetSuccessor(terminator, successor)), name);
}

/* To branch on poison is undefined behaviour. */
term goes_to(query *asked, LLVMValueRef terminator, const char *name) {
  script *out = &asked->out;
  value selector =
      selector_of(terminator) ? value_of(asked, selector_of(terminator), 0) : (value){0};
  if (!selector.width) return NULL;
  bool by_default = leads_to(terminator, 0, name);
  term differs = "false";
  for (unsigned i = 1; i < LLVMGetNumSuccessors(terminator); i++) {
    if (leads_to(terminator, i, name) == by_default) continue;
    term is_chosen = LLVMIsABranchInst(terminator)
                         ? T(out, "not", selector.truth)
                         : compare(out, "=", selector.as[UNSIGNED],
                                   value_of(asked, case_value(terminator, i), 0).as[UNSIGNED]);
    differs = T(out, "or", differs, is_chosen);
  }
  return T(out, "and", T(out, "not", selector.poison),
           by_default ? T(out, "not", differs) : differs);
}

/* While a formula is read for an edge into `header`, its phis and its counter have their next
 * values. */
static value atom_of(query *asked, const formula *atom, sr_id header) {
  LLVMValueRef ir = atom->value;
  if (!LLVMIsAPHINode(ir) || home_of(&asked->file->flow, ir) != header)
    return value_of(asked, ir, atom->member);
  if (!is_plain_phi(ir)) {
    note_unmodelled(asked, ir);
    return new_value(&asked->out, width_of(asked->file, ir, 0), true);
  }
  /* An undef input is one value, however often the formula names its phi. */
  uint64_t key = ~key_of(ir, atom->member);
  if (sr_map_get(&asked->places, key) == SR_NONE) {
    value input =
        value_of(asked, input_from(ir, LLVMGetInstructionParent(asked->site)), atom->member);
    sr_map_put(asked->out.arena, &asked->places, key, asked->arrivals.count);
    SR_PUSH(asked->out.arena, asked->arrivals, input);
  }
  return asked->arrivals.at[sr_map_get(&asked->places, key)];
}

static number trips_of(query *asked, LLVMValueRef loop, sr_id header) {
  script *out = &asked->out;
  const blocks *flow = &asked->file->flow;
  sr_id id = block_id(flow, LLVMValueAsBasicBlock(loop));
  if (id == header && !dominates(flow, id, home_of(flow, asked->site))) return integer(out, 0);
  number *trips = &asked->passages[id].trips;
  if (!trips->text) *trips = new_count(out, COUNTER_BITS);
  return id == header ? compute(out, "+", *trips, integer(out, 1)) : *trips;
}

static bool is(const formula *own, const char *word) { return !strcmp(own->word, word); }

static number number_of(query *asked, const formula *own, sr_id header) {
  script *out = &asked->out;
  formula *const *parts = own->parts.at;
  if (!own->parts.count) return decimal(out, own->word);
  if (is(own, "trips")) return trips_of(asked, parts[0]->value, header);
  if (is(own, "u") || is(own, "s")) return atom_of(asked, parts[0], header).as[is(own, "s")];
  number result = number_of(asked, parts[0], header);
  if (is(own, "unsigned") || is(own, "signed"))
    return wrap(out, number_of(asked, parts[1], header), (unsigned)result.known,
                is(own, "signed") ? SIGNED : UNSIGNED);
  for (uint32_t i = 1; i < own->parts.count; i++)
    result = compute(out, own->word, result, number_of(asked, parts[i], header));
  return result;
}

static term truth_of(query *asked, const formula *own, sr_id header) {
  script *out = &asked->out;
  formula *const *parts = own->parts.at;
  if (!own->parts.count) return own->word;
  if (is(own, "poison")) return atom_of(asked, parts[0], header).poison;
  if (is(own, "nan") || is(own, "within")) {
    value x = atom_of(asked, parts[0], header);
    if (x.is_nan) return is(own, "nan") ? x.is_nan : new_truth(out);
    if (is(own, "nan")) return T(out, "fp.isNaN", x.real);
    return is_within(out, x, strtoull(parts[1]->word, NULL, 16),
                     strtoull(parts[2]->word, NULL, 16));
  }
  if (is(own, "and") || is(own, "or") || is(own, "not")) {
    term *all = SR_NEW(out->arena, term, own->parts.count + 2);
    all[0] = own->word;
    for (uint32_t i = 0; i < own->parts.count; i++) all[i + 1] = truth_of(asked, parts[i], header);
    return own->parts.count == 1 && !is(own, "not") ? all[1] : list_of(out, all);
  }
  number a = number_of(asked, parts[0], header);
  number b = number_of(asked, parts[1], header);
  return is(own, "divides") ? is_multiple(out, b, a) : compare(out, own->word, a, b);
}

term holds_on_arrival(query *asked, const line *invariant) {
  return truth_of(asked, invariant->claim,
                  block_id(&asked->file->flow, LLVMValueAsBasicBlock(invariant->subject)));
}

static bool is_mentioned(const query *asked, LLVMValueRef ir) {
  if (LLVMValueIsBasicBlock(ir))
    return asked->passages[block_id(&asked->file->flow, LLVMValueAsBasicBlock(ir))].trips.text;
  return sr_map_get(&asked->places, key_of(ir, 0)) != SR_NONE ||
         sr_map_get(&asked->places, key_of(ir, 1)) != SR_NONE;
}

static bool touches(const query *asked, LLVMValueRef ir, unsigned depth) {
  if (!ir || LLVMValueIsBasicBlock(ir)) return false;
  if (is_mentioned(asked, ir)) return true;
  if (!depth || !LLVMIsAInstruction(ir) || LLVMIsALoadInst(ir) || LLVMIsAPHINode(ir) ||
      (LLVMIsACallInst(ir) && !LLVMIsAIntrinsicInst(ir)))
    return false;
  for (int i = 0; i < LLVMGetNumOperands(ir); i++)
    if (touches(asked, LLVMGetOperand(ir, i), depth - 1)) return true;
  return false;
}

/* A line about a loop touches the query through that loop's own phis and counter. */
static bool line_touches(const query *asked, const line *own) {
  const blocks *flow = &asked->file->flow;
  sr_id header =
      own->kind == ASSUME ? SR_NONE : block_id(flow, LLVMValueAsBasicBlock(own->subject));
  if (own->kind == OMITTED) {
    for (LLVMValueRef at = LLVMGetFirstInstruction(flow->at[header].ref); LLVMIsAPHINode(at);
         at = LLVMGetNextInstruction(at))
      if (is_mentioned(asked, at)) return true;
    return is_mentioned(asked, own->subject);
  }
  for (uint32_t i = 0; i < own->mentioned.count; i++) {
    LLVMValueRef ir = own->mentioned.at[i];
    bool is_own = header == SR_NONE || ir == own->subject || home_of(flow, ir) == header;
    if (is_own && is_mentioned(asked, ir)) return true;
  }
  return false;
}

static bool fact_touches(const query *asked, const fact *own) {
  switch (own->kind) {
  case OF_EDGE: return touches(asked, selector_of(own->subject), TOUCH_DEPTH);
  case OF_SURVIVAL: return touches(asked, own->subject, TOUCH_DEPTH);
  case OF_DEFINED: return touches(asked, own->subject, asked->opens_merges ? TOUCH_DEPTH : 0);
  default: return line_touches(asked, &asked->file->lines.at[own->index]);
  }
}

static term content_of(query *asked, fact own) {
  script *out = &asked->out;
  if (own.kind == OF_EDGE)
    return goes_to(asked, own.subject, LLVMGetBasicBlockName(asked->file->flow.at[own.index].ref));
  if (own.kind == OF_SURVIVAL) return survival(asked, own.subject);
  if (own.kind == OF_DEFINED) {
    term poison = value_of(asked, own.subject, 0).poison;
    term second = value_of(asked, own.subject, 1).poison;
    return poison ? T(out, "not", T(out, "or", poison, second ? second : "false")) : NULL;
  }
  const line *hint = &asked->file->lines.at[own.index];
  asked->met[own.index] = true;
  return hint->claim && asked->may_use[own.index] ? truth_of(asked, hint->claim, SR_NONE) : NULL;
}

/* Lines come first, since they tie values together. Returns whether it stated anything. */
static bool state_facts(query *asked, bool lines) {
  sr_ids chosen = {0};
  for (sr_id i = 0; i < asked->facts.count; i++) {
    const fact *own = &asked->facts.at[i];
    bool is_forced = asked->takes_all && own->kind != OF_DEFINED && own->kind != OF_LINE;
    if (!own->is_stated && (own->kind == OF_LINE) == lines &&
        (is_forced || fact_touches(asked, own)))
      SR_PUSH(asked->out.arena, chosen, i);
  }
  for (uint32_t i = 0; i < chosen.count; i++) {
    asked->facts.at[chosen.at[i]].is_stated = true;
    fact own = asked->facts.at[chosen.at[i]];
    term content = content_of(asked, own);
    if (content) state_if(&asked->out, own.when, content);
  }
  return chosen.count;
}

static bool take_round(query *asked, bool reads_facts) {
  uint32_t described = asked->described;
  describe_mentions(asked, ROUND_DEPTH);
  trace_back(asked);
  bool grew = asked->described != described;
  while (state_facts(asked, true)) grew = true;
  return (reads_facts && state_facts(asked, false)) || grew;
}

void take_in(query *asked, unsigned rounds) {
  asked->opens_merges = rounds >= WIDE_ROUNDS;
  for (unsigned round = 0; rounds == ALL_ROUNDS || round <= rounds; round++)
    if (!take_round(asked, round < rounds || rounds == ALL_ROUNDS)) break;
  asked->takes_all = rounds == ALL_ROUNDS;
  while (asked->takes_all && take_round(asked, true)) continue;
}

query new_query(sr_arena *arena, const certificate *file, theory in, LLVMValueRef site,
                const bool *may_use) {
  query asked = {.out = {.arena = arena, .theory = in, .text = {.arena = arena}},
                 .file = file,
                 .site = site,
                 .may_use = may_use};
  asked.met = SR_NEW(arena, bool, file->lines.count);
  asked.passages = SR_NEW(arena, passage, file->flow.count);
  add_lines(&asked, "true", NULL);
  state(&asked.out, passes(&asked, home_of(&file->flow, site)));
  return asked;
}
