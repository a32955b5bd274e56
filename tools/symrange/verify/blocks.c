#include "blocks.h"

#include "glue.h"

typedef struct {
  LLVMBasicBlockRef ref;
  unsigned next; /* successor */
} visit;

static blocks in_reverse_postorder(sr_arena *arena, LLVMValueRef function) {
  SR_VECTOR(LLVMBasicBlockRef) finished = {0};
  SR_VECTOR(visit) stack = {0};
  blocks all = {0};
  SR_PUSH(arena, stack, (visit){LLVMGetEntryBasicBlock(function), 0});
  while (stack.count) {
    LLVMValueRef terminator = LLVMGetBasicBlockTerminator(SR_LAST(stack).ref);
    if (SR_LAST(stack).next == LLVMGetNumSuccessors(terminator)) {
      SR_PUSH(arena, finished, SR_POP(stack).ref);
      continue;
    }
    LLVMBasicBlockRef next = LLVMGetSuccessor(terminator, SR_LAST(stack).next++);
    if (block_id(&all, next) != SR_NONE) continue;
    sr_map_put(arena, &all.ids, sr_pointer_key(next), 0);
    SR_PUSH(arena, stack, (visit){next, 0});
  }
  all.at = SR_NEW(arena, block, finished.count);
  for (; finished.count; all.count++) {
    all.at[all.count] = (block){.ref = SR_POP(finished), .dominator = all.count ? SR_NONE : 0};
    sr_map_put(arena, &all.ids, sr_pointer_key(all.at[all.count].ref), all.count);
  }
  return all;
}

static sr_id common_dominator(const blocks *all, sr_id a, sr_id b) {
  while (a != b)
    if (a > b)
      a = all->at[a].dominator;
    else
      b = all->at[b].dominator;
  return a;
}

/* One round of Cooper, Harvey and Kennedy's algorithm. Returns whether it changed anything. */
static bool improve_dominators(blocks *all) {
  bool changed = false;
  for (sr_id id = 1; id < all->count; id++) {
    block *own = &all->at[id];
    sr_id found = own->sources.at[0];
    for (uint32_t i = 1; i < own->sources.count; i++)
      if (all->at[own->sources.at[i]].dominator != SR_NONE)
        found = common_dominator(all, found, own->sources.at[i]);
    changed |= found != own->dominator;
    own->dominator = found;
  }
  return changed;
}

blocks find_blocks(sr_arena *arena, LLVMValueRef function) {
  blocks all = in_reverse_postorder(arena, function);
  for (sr_id id = 0; id < all.count; id++) {
    LLVMValueRef terminator = LLVMGetBasicBlockTerminator(all.at[id].ref);
    for (unsigned i = 0; i < LLVMGetNumSuccessors(terminator); i++) {
      block *to = &all.at[block_id(&all, LLVMGetSuccessor(terminator, i))];
      if (!to->sources.count || SR_LAST(to->sources) != id) SR_PUSH(arena, to->sources, id);
    }
  }
  while (improve_dominators(&all)) continue;
  for (sr_id id = 0; id < all.count; id++)
    for (uint32_t i = 0; i < all.at[id].sources.count; i++) {
      sr_id source = all.at[id].sources.at[i];
      all.at[id].closes_cycle |= source >= id;
      all.at[id].is_irreducible |= source >= id && !dominates(&all, id, source);
    }
  return all;
}

bool dominates(const blocks *all, sr_id a, sr_id b) {
  if (a == SR_NONE || b == SR_NONE) return false;
  while (b > a) b = all->at[b].dominator;
  return a == b;
}

bool is_computed_before(const blocks *all, LLVMValueRef value, LLVMValueRef instruction) {
  if (!LLVMIsAInstruction(value)) return true;
  sr_id home = home_of(all, value);
  if (home == home_of(all, instruction)) return comes_before(value, instruction);
  return dominates(all, home, home_of(all, instruction));
}
