#include "goals.h"

#include "glue.h"

typedef struct {
  const certificate *file;
  edit_list edits;
  sr_map places; /* in `edits`, by target */
} comparison;

static edit *edit_of(comparison *all, LLVMValueRef target) {
  if (sr_map_get(&all->places, sr_pointer_key(target)) == SR_NONE) {
    sr_map_put(all->file->arena, &all->places, sr_pointer_key(target), all->edits.count);
    SR_PUSH(all->file->arena, all->edits,
            (edit){.kind = "unlisted change", .source = "", .target = target});
  }
  return &all->edits.at[sr_map_get(&all->places, sr_pointer_key(target))];
}

static bool is_listed(const comparison *all, LLVMValueRef target) {
  return sr_map_get(&all->places, sr_pointer_key(target)) != SR_NONE;
}

static LLVMValueRef twin_in(LLVMValueRef function, LLVMValueRef ir) {
  return LLVMIsAConstant(ir) ? NULL : local_named(function, name_of(ir));
}

static bool holds_pointer(LLVMTypeRef type) {
  bool is_struct = LLVMGetTypeKind(type) == LLVMStructTypeKind;
  for (unsigned i = 0; is_struct && i < LLVMCountStructElementTypes(type); i++)
    if (holds_pointer(LLVMStructGetTypeAtIndex(type, i))) return true;
  return LLVMGetTypeKind(type) == LLVMPointerTypeKind;
}

/* An address that is equal may still belong to another object. A load's is assumed to be the same.
 */
static void add_goal(comparison *all, LLVMValueRef target, goal own) {
  edit *to = edit_of(all, target);
  LLVMValueRef compared = own.kind == SAME_WAY ? LLVMGetOperand(own.new, 0) : own.new;
  if (own.kind == SAME_WAY && LLVMIsABranchInst(own.new)) compared = LLVMGetCondition(own.new);
  if (own.kind != SAME_WAY && own.kind != SURVIVES && LLVMTypeOf(own.old) != LLVMTypeOf(own.new))
    to->obstacle = "it compares values of different types";
  bool is_pair = LLVMGetTypeKind(LLVMTypeOf(compared)) == LLVMStructTypeKind;
  if (!width_of(all->file, compared, 0) || (is_pair && !width_of(all->file, compared, 1)) ||
      (own.kind == FITS && (is_pair || is_float(compared))))
    to->obstacle = "it changes a value of a type that the verifier does not model";
  if (holds_pointer(LLVMTypeOf(compared)) && LLVMIsALoadInst(own.old))
    to->premise = "the pointer that replaces a load is to the same object";
  else if (holds_pointer(LLVMTypeOf(compared)))
    to->obstacle = "it replaces a pointer, and the verifier does not model provenance";
  for (uint32_t i = 0; i < to->goals.count; i++) {
    goal other = to->goals.at[i];
    if (other.kind == own.kind && other.site == own.site && other.old == own.old &&
        other.new == own.new)
      return;
  }
  SR_PUSH(all->file->arena, to->goals, own);
}

static LLVMValueRef just_after(LLVMValueRef instruction) {
  do instruction = LLVMGetNextInstruction(instruction);
  while (LLVMIsAPHINode(instruction));
  return instruction;
}

/* An instruction of the original by which a value of the edited function has been computed. */
static bool is_ready_at(const comparison *all, LLVMValueRef new, LLVMValueRef site) {
  LLVMValueRef twin = twin_in(all->file->before, new);
  while (LLVMIsAInstruction(new) && !twin) {
    new = LLVMGetNextInstruction(new);
    twin = new ? twin_in(all->file->before, new) : NULL;
    if (!new) return false;
  }
  return !twin || is_computed_before(&all->file->flow, twin, site);
}

/* A value that has lost all its uses is compared with its successor once, where it is computed. */
static LLVMValueRef replaced_target(const comparison *all, LLVMValueRef old, LLVMValueRef new) {
  if (!LLVMIsAInstruction(old)) return NULL;
  LLVMValueRef twin = twin_in(all->file->after, old);
  LLVMValueRef target =
      LLVMIsAExtractValueInst(old) && !is_listed(all, old) ? LLVMGetOperand(old, 0) : old;
  if (!twin || LLVMGetFirstUse(twin) || !is_listed(all, target) || LLVMIsATerminatorInst(target))
    return NULL;
  return is_ready_at(all, new, just_after(target)) ? target : NULL;
}

static bool is_kept(const comparison *all, LLVMValueRef old, LLVMValueRef new) {
  return old == new || old == twin_in(all->file->before, new);
}

/* It has no effect, and gives the same result whenever it has the same operands. */
static bool is_pure(LLVMValueRef at) {
  return LLVMIsABinaryOperator(at) || LLVMIsACastInst(at) || LLVMIsACmpInst(at) ||
         LLVMIsASelectInst(at) || LLVMIsAInsertValueInst(at) || LLVMIsAExtractValueInst(at);
}

static bool has_selector(LLVMValueRef at) {
  return LLVMIsASwitchInst(at) || (LLVMIsABranchInst(at) && LLVMIsConditional(at));
}

static bool has_same_cases(const comparison *all, LLVMValueRef old, LLVMValueRef new) {
  for (unsigned i = 0; LLVMIsATerminatorInst(old) && i < LLVMGetNumSuccessors(old); i++)
    if (!is_kept(all, LLVMBasicBlockAsValue(LLVMGetSuccessor(old, i)),
                 LLVMBasicBlockAsValue(LLVMGetSuccessor(new, i))) ||
        (i && LLVMIsASwitchInst(old) && case_value(old, i) != case_value(new, i)))
      return false;
  return true;
}

/* The operand of `old` that operand `index` of `new` stands in for, and where it is used. */
static LLVMValueRef old_operand(const comparison *all, LLVMValueRef old, LLVMValueRef new,
                                unsigned index, LLVMValueRef *site) {
  *site = old;
  if (!LLVMIsAPHINode(old)) return LLVMGetOperand(old, index);
  for (unsigned i = 0; i < LLVMCountIncoming(old); i++) {
    LLVMBasicBlockRef source = LLVMGetIncomingBlock(old, i);
    *site = LLVMGetBasicBlockTerminator(source);
    if (is_kept(all, LLVMBasicBlockAsValue(source),
                LLVMBasicBlockAsValue(LLVMGetIncomingBlock(new, index))))
      return block_id(&all->file->flow, source) == SR_NONE ? NULL : LLVMGetOperand(old, i);
  }
  return NULL; /* an edge that the original lacks is never taken, by its terminator's goal */
}

/* Returns whether the changes of operands are all accounted for. */
static bool compare_operands(comparison *all, LLVMValueRef old, LLVMValueRef new) {
  bool is_whole = is_pure(old) || has_selector(old);
  bool is_own = is_whole && is_listed(all, old);
  for (int i = 0; i < LLVMGetNumOperands(new); i++) {
    LLVMValueRef site;
    LLVMValueRef was = old_operand(all, old, new, i, &site);
    LLVMValueRef now = LLVMGetOperand(new, i);
    if (!was || is_kept(all, was, now)) continue;
    LLVMValueRef target = is_own ? NULL : replaced_target(all, was, now);
    if (!target && is_whole) return false;
    add_goal(all, target ? target : old,
             (goal){.kind = SAME_VALUE,
                    .site = target ? just_after(target) : site,
                    .old = was,
                    .new = now});
  }
  return true;
}

/* __NAME_chk does what NAME does without the argument `size`, unless `length` is greater. */
static const struct {
  const char *names;
  unsigned length, size;
} fortified[] = {
    {" memcpy memmove mempcpy memset strncpy stpncpy strlcpy strlcat wmemcpy wmemmove wmempcpy"
     " wmemset wcsncpy wcpncpy read recv recvfrom readlink ",
     2, 3},
    {" explicit_bzero getcwd ", 1, 2},
    {" pread pread64 ", 2, 4},
    {" readlinkat ", 3, 4}};

static bool compare_fortified(comparison *all, LLVMValueRef old, LLVMValueRef new) {
  sr_arena *arena = all->file->arena;
  if ((!LLVMIsACallInst(old) && !LLVMIsAInvokeInst(old)) ||
      LLVMGetInstructionOpcode(old) != LLVMGetInstructionOpcode(new) ||
      LLVMTypeOf(old) != LLVMTypeOf(new) || !has_same_cases(all, old, new))
    return false;
  const char *plain = name_of(LLVMGetCalledValue(new));
  const char *checked = SR_JOIN(arena, "__", plain, "_chk");
  size_t kind = 0;
  while (kind < SR_COUNT(fortified) &&
         !strstr(fortified[kind].names, SR_JOIN(arena, " ", plain, " ")))
    kind++;
  unsigned count = LLVMGetNumArgOperands(new);
  if (kind == SR_COUNT(fortified) || strcmp(name_of(LLVMGetCalledValue(old)), checked) != 0 ||
      LLVMGetNumArgOperands(old) != count + 1 || fortified[kind].size > count ||
      adds_attributes(old, new, fortified[kind].size))
    return false;
  for (unsigned i = 0; i < count; i++) {
    LLVMValueRef was = LLVMGetOperand(old, i + (i >= fortified[kind].size));
    LLVMValueRef now = LLVMGetOperand(new, i);
    if (!is_kept(all, was, now))
      add_goal(all, old, (goal){.kind = SAME_VALUE, .site = old, .old = was, .new = now});
  }
  add_goal(all, old,
           (goal){.kind = FITS,
                  .site = old,
                  .old = LLVMGetOperand(old, fortified[kind].length),
                  .new = LLVMGetOperand(old, fortified[kind].size)});
  edit_of(all, old)->premise = SR_JOIN(arena, checked, " is the C library's");
  return true;
}

static void compare_instructions(comparison *all, LLVMValueRef old, LLVMValueRef new) {
  if (is_pure(new) && !is_division(new) && !LLVMGetFirstUse(new) && !has_effects(old)) return;
  if (is_same_operation(old, new) && has_same_cases(all, old, new) &&
      compare_operands(all, old, new))
    return;
  if (has_selector(old) && has_selector(new)) {
    add_goal(all, old, (goal){.kind = SAME_WAY, .site = old, .old = old, .new = new});
  } else if (is_pure(old) && is_pure(new) && LLVMTypeOf(old) == LLVMTypeOf(new)) {
    add_goal(all, old,
             (goal){.kind = SAME_RESULT, .site = just_after(old), .old = old, .new = new});
    if (is_division(new))
      add_goal(all, old, (goal){.kind = SURVIVES, .site = just_after(old), .old = old, .new = new});
  } else if (!compare_fortified(all, old, new)) {
    edit_of(all, old)->obstacle = "it changes an instruction that the verifier cannot compare";
  }
}

/* An instruction with a new name is added. If the next old one is pure, it is sure to run too. */
static void compare_blocks(comparison *all, LLVMBasicBlockRef before, LLVMBasicBlockRef after) {
  LLVMValueRef old = LLVMGetFirstInstruction(before);
  for (LLVMValueRef new = LLVMGetFirstInstruction(after); old; new = LLVMGetNextInstruction(new)) {
    if (is_empty_asm(new) && !is_empty_asm(old)) continue;
    if (!strcmp(name_of(old), name_of(new)) &&
        !LLVMIsATerminatorInst(old) == !LLVMIsATerminatorInst(new)) {
      compare_instructions(all, old, new);
      old = LLVMGetNextInstruction(old);
    } else if (LLVMIsATerminatorInst(new) || twin_in(all->file->before, new)) {
      edit_of(all, old)->obstacle = "it removes or moves an instruction";
      return;
    } else if (!is_pure(new)) {
      edit_of(all, old)->obstacle = "it adds an instruction that may have effects";
    } else if (is_division(new)) {
      add_goal(all, old,
               (goal){.kind = SURVIVES,
                      .site = is_pure(old) ? just_after(old) : old,
                      .old = old,
                      .new = new});
    }
  }
}

edit_list find_edits(const certificate *file) {
  comparison all = {.file = file};
  for (uint32_t i = 0; i < file->lines.count; i++) {
    const line *own = &file->lines.at[i];
    if (own->kind != EDIT) continue;
    LLVMValueRef target = own->subject;
    if (LLVMValueIsBasicBlock(target))
      target = LLVMGetBasicBlockTerminator(LLVMValueAsBasicBlock(target));
    *edit_of(&all, target) = (edit){.kind = own->what, .source = own->source, .target = target};
  }
  for (sr_id id = 0; id < file->flow.count; id++) {
    LLVMBasicBlockRef before = file->flow.at[id].ref;
    LLVMValueRef twin = twin_in(file->after, LLVMBasicBlockAsValue(before));
    LLVMBasicBlockRef after =
        twin && LLVMValueIsBasicBlock(twin) ? LLVMValueAsBasicBlock(twin) : NULL;
    if (after && (id || after == LLVMGetEntryBasicBlock(file->after)))
      compare_blocks(&all, before, after);
    else
      edit_of(&all, LLVMGetBasicBlockTerminator(before))->obstacle = "it removes or moves a block";
  }
  edit_list real = {0};
  for (uint32_t i = 0; i < all.edits.count; i++)
    if (all.edits.at[i].goals.count || all.edits.at[i].obstacle)
      SR_PUSH(file->arena, real, all.edits.at[i]);
  return real;
}

static term refinement(query *asked, const goal *own) {
  script *out = &asked->out;
  term all = "true";
  for (unsigned member = 0; member < 2 && width_of(asked->file, own->old, member); member++) {
    value old = value_of(asked, own->old, member);
    value new = own->kind == SAME_RESULT ? new_result_of(asked, own->new, member)
                                         : value_of(asked, own->new, member);
    all = T(out, "and", all,
            T(out, "or", old.poison,
              T(out, "and", T(out, "not", new.poison), same_bits(out, old, new))));
  }
  return all;
}

term goal_term(query *asked, const goal *own) {
  script *out = &asked->out;
  if (own->kind == SAME_VALUE || own->kind == SAME_RESULT) return refinement(asked, own);
  if (own->kind == FITS) {
    value length = value_of(asked, own->old, 0);
    value size = value_of(asked, own->new, 0);
    return T(out, "or", length.poison, size.poison,
             compare(out, "<=", length.as[UNSIGNED], size.as[UNSIGNED]));
  }
  if (own->kind == SURVIVES) return survival(asked, own->new);
  term all = "true";
  for (unsigned i = 0; own->kind == SAME_WAY && i < LLVMGetNumSuccessors(own->old); i++) {
    const char *name = LLVMGetBasicBlockName(LLVMGetSuccessor(own->old, i));
    all = T(out, "and", all,
            T(out, "=>", goes_to(asked, own->old, name), goes_to(asked, own->new, name)));
  }
  if (own->kind == SAME_WAY) return all;
  for (uint32_t i = 0; i < own->invariants.count; i++)
    all = T(out, "and", all, holds_on_arrival(asked, own->invariants.at[i]));
  take_edge(asked, LLVMValueAsBasicBlock(own->invariants.at[0]->subject));
  return all;
}
