/* Points-to sets, and the writes of each object. An object is a global or a static alloca. */
#ifndef SR_ANALYSIS_OBJECTS_H
#define SR_ANALYSIS_OBJECTS_H

#include "analysis/program/program.h"
#include "domain/offsets.h"

enum {
  /* Writes of an object that is tracked. Each load of it is compared with them all. */
  SR_MAX_OBJECT_WRITES = 256,
};

/* Where an access may land. */
typedef struct {
  LLVMValueRef object;
  sr_offsets offsets;
  /* The access itself or, if it is in a callee, the call that handed the object down. */
  LLVMValueRef anchor;
} sr_place;

typedef SR_VECTOR(sr_place) sr_places;

/* A store, memset, memcpy or memmove. */
typedef struct {
  LLVMValueRef instruction;
  int64_t size;       /* 0 if it is not fixed */
  sr_offsets offsets; /* where it starts; see sr_locate_writes */
} sr_write;

typedef struct {
  LLVMValueRef value;
  int64_t size;
  bool tracked; /* nothing but `writes` changes it */
  bool located;
  SR_VECTOR(sr_write) writes;
  sr_values lifetime_starts; /* the markers that start its lifetime */
} sr_object;

/* Any value will do. What is no object is not tracked. */
sr_object *sr_object_of(sr_program *program, LLVMValueRef value);
/* Fills in the offsets of a tracked object's writes. */
void sr_locate_writes(sr_program *program, sr_object *object);

/* The address that a load or a write uses. */
static inline LLVMValueRef sr_address_of(LLVMValueRef access) {
  return LLVMGetOperand(access, LLVMIsAStoreInst(access) ? 1 : 0);
}

/* Lists the places in tracked objects that an access may touch, and returns whether it can touch no
 * others. Without `use_ranges`, each index that is not a constant may be anything. */
bool sr_find_places(sr_program *program, sr_arena *arena, LLVMValueRef access, bool use_ranges,
                    sr_places *places);

/* Adds a relation for each pair of objects whose addresses the unit compares and that cannot
 * overlap: one of them ends before the other starts. */
void sr_separate_objects(sr_program *program, sr_unit *unit);

/* Whether a write may touch any of `size` bytes at one of `offsets`. */
bool sr_may_overlap(const sr_write *write, sr_offsets offsets, int64_t size);

#endif
