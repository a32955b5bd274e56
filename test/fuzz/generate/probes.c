#include "generate/probes.h"

#include "run/arithmetic.h"

#include <math.h>

enum { USUAL = 1, SUBJECT = 2, MEASURES = 4 }; /* positions among a probe's arguments */

/* The subject, or the subject minus a peer. Index 0 is the lower end and 1 the upper. */
typedef struct {
  unsigned count, hits[2];
  sr_int ends[2];
  bool was_zero;
} measure;

typedef struct {
  LLVMValueRef call;
  bool is_signed, is_pointer;
  unsigned width, is_real;
  bool saw_poison, saw_nan;
  measure measures[MEASURES];
  sr_int first, stride; /* each value of the subject was first + k * stride */
  double real_ends[2];
} site;

struct fz_probes {
  LLVMValueRef function;
  SR_VECTOR(site) sites;
};

static site describe(LLVMValueRef call, bool is_signed) {
  LLVMTypeRef type = LLVMTypeOf(LLVMGetOperand(call, SUBJECT));
  LLVMTypeKind kind = LLVMGetTypeKind(type);
  site self = {.call = call, .width = 64, .real_ends = {INFINITY, -INFINITY}};
  self.is_pointer = kind == LLVMPointerTypeKind;
  self.is_signed = is_signed && !self.is_pointer;
  self.is_real = kind == LLVMFloatTypeKind || kind == LLVMDoubleTypeKind;
  if (kind == LLVMFloatTypeKind) self.width = 32;
  if (kind == LLVMIntegerTypeKind) self.width = LLVMGetIntTypeWidth(type);
  return self;
}

fz_probes *fz_find_probes(sr_arena *arena, LLVMModuleRef module) {
  fz_probes *probes = SR_NEW(arena, fz_probes, 1);
  probes->function = LLVMGetNamedFunction(module, "probe");
  for (LLVMUseRef use = LLVMGetFirstUse(probes->function); use; use = LLVMGetNextUse(use)) {
    LLVMValueRef call = LLVMGetUser(use);
    unsigned code = (unsigned)LLVMConstIntGetZExtValue(LLVMGetOperand(call, 0));
    while (probes->sites.count <= code / 2) SR_PUSH(arena, probes->sites, (site){0});
    probes->sites.at[code / 2] = describe(call, code % 2);
  }
  return probes;
}

static inline void note(measure *self, sr_int value) {
  for (unsigned upper = 0; upper < 2; upper++) {
    if (!self->count || (upper ? value > self->ends[1] : value < self->ends[0])) {
      self->ends[upper] = value;
      self->hits[upper] = 0;
    }
    self->hits[upper] += value == self->ends[upper];
  }
  self->was_zero |= !value;
  self->count++;
}

static inline sr_int reading(const site *self, const fz_value *value) {
  return self->is_signed ? fz_signed(value->bits, self->width) : (sr_int)value->bits;
}

void fz_watch_probe(void *probes, const fz_instruction *call, const fz_value *frame) {
  site *self = &((fz_probes *)probes)->sites.at[frame[call->a].bits / 2];
  const fz_value *subject = &frame[call->arguments[SUBJECT]];
  if (subject->taint) {
    self->saw_poison = true;
  } else if (self->is_real) {
    double number = fz_real(subject->bits, self->width);
    self->saw_nan |= isnan(number) != 0;
    if (number < self->real_ends[0]) self->real_ends[0] = number;
    if (number > self->real_ends[1]) self->real_ends[1] = number;
  } else {
    sr_int value = reading(self, subject);
    if (!self->measures[0].count) self->first = value;
    if (self->stride != 1) self->stride = sr_gcd(self->stride, value - self->first);
    note(&self->measures[0], value);
    for (unsigned i = 1; i < MEASURES; i++) {
      const fz_value *peer = &frame[call->arguments[SUBJECT + i]];
      if (!peer->taint) note(&self->measures[i], value - reading(self, peer));
    }
  }
}

typedef struct {
  LLVMBuilderRef builder;
  fz_random *random;
  const site *site;
  LLVMValueRef subject;
  bool usual;
  unsigned runs;
} resolver;

static LLVMValueRef number_like(LLVMValueRef value, sr_int number) {
  LLVMTypeRef type = LLVMTypeOf(value);
  sr_uint bits = (sr_uint)number & fz_mask(LLVMGetIntTypeWidth(type));
  const uint64_t words[] = {(uint64_t)bits, (uint64_t)(bits >> 64)};
  return LLVMConstIntOfArbitraryPrecision(type, SR_COUNT(words), words);
}

/* Says that `a` is at most `b`, or at least `b` if not `upper`. */
static LLVMValueRef bounded(resolver *self, bool is_signed, LLVMValueRef a, LLVMValueRef b,
                            bool upper, bool strict) {
  static const LLVMIntPredicate predicates[2][2][2] = {
      {{LLVMIntUGE, LLVMIntUGT}, {LLVMIntULE, LLVMIntULT}},
      {{LLVMIntSGE, LLVMIntSGT}, {LLVMIntSLE, LLVMIntSLT}}};
  bool swap = !LLVMIsAConstant(b) && fz_chance(self->random, 30);
  LLVMIntPredicate predicate =
      predicates[is_signed][(upper == self->usual) != swap][strict == self->usual];
  return LLVMBuildICmp(self->builder, predicate, swap ? b : a, swap ? a : b, "");
}

static LLVMValueRef equal(resolver *self, LLVMValueRef a, LLVMValueRef b, bool holds) {
  return LLVMBuildICmp(self->builder, holds == self->usual ? LLVMIntEQ : LLVMIntNE, a, b, "");
}

/* A check that fails on most inputs would hide the code behind it, so that is rare. */
static bool should_miss(resolver *self, const measure *seen, bool upper) {
  return fz_chance(self->random, 4 * seen->hits[upper] <= self->runs ? 50 : 6);
}

static LLVMValueRef constant_bound(resolver *self) {
  const measure *seen = &self->site->measures[0];
  sr_int largest = (sr_int)(fz_mask(self->site->width) >> self->site->is_signed);
  sr_int limits[] = {self->site->is_signed ? -largest - 1 : 0, largest};
  bool upper = fz_chance(self->random, 60);
  if (seen->ends[upper] == limits[upper]) upper = !upper;
  bool miss = seen->ends[upper] == limits[upper] || should_miss(self, seen, upper);
  sr_int outside = seen->ends[upper] + (miss ? 0 : upper ? 1 : -1);
  if (fz_chance(self->random, 12))
    return equal(self, self->subject, number_like(self->subject, outside), false);
  bool strict = miss || fz_chance(self->random, 70);
  return bounded(self, self->site->is_signed, self->subject,
                 number_like(self->subject, strict ? outside : seen->ends[upper]), upper, strict);
}

static LLVMValueRef congruence(resolver *self) {
  sr_int modulus = self->site->stride;
  if (fz_chance(self->random, 15)) modulus *= 2;
  LLVMValueRef subject = self->subject, divisor = number_like(subject, modulus), rest;
  sr_int residue = self->site->first % modulus;
  if (sr_is_pow2(modulus)) {
    rest = LLVMBuildAnd(self->builder, subject, number_like(subject, modulus - 1), "");
    residue = self->site->first & (modulus - 1);
  } else {
    rest = (self->site->is_signed ? LLVMBuildSRem : LLVMBuildURem)(self->builder, subject, divisor,
                                                                   "");
  }
  return equal(self, rest, number_like(subject, residue), true);
}

/* `subject - peer` against `limit`: without wrapping in a wider type, or with it in their own. */
static LLVMValueRef distance_bound(resolver *self, LLVMValueRef peer, sr_int limit, bool upper) {
  const site *where = self->site;
  LLVMContextRef context = LLVMGetTypeContext(LLVMTypeOf(peer));
  LLVMValueRef values[] = {self->subject, peer};
  if (!where->is_pointer && (where->width == 64 || fz_chance(self->random, 50))) {
    LLVMValueRef moved = LLVMBuildAdd(self->builder, peer, number_like(peer, limit), "");
    return bounded(self, where->is_signed, self->subject, moved, upper, false);
  }
  LLVMTypeRef wide = LLVMIntTypeInContext(context, where->width <= 16 ? 32 : 64);
  for (size_t i = 0; i < SR_COUNT(values); i++)
    values[i] = where->is_pointer
                    ? LLVMBuildPtrToInt(self->builder, values[i], wide, "")
                    : LLVMBuildIntCast2(self->builder, values[i], wide, where->is_signed, "");
  LLVMValueRef distance = LLVMBuildSub(self->builder, values[0], values[1], "");
  return bounded(self, true, distance, number_like(distance, limit), upper, false);
}

static LLVMValueRef relation(resolver *self, unsigned which, bool upper) {
  const measure *seen = &self->site->measures[which];
  LLVMValueRef peer = LLVMGetOperand(self->site->call, SUBJECT + which);
  sr_int inward = upper ? -1 : 1;
  sr_int limit = seen->ends[upper] + (should_miss(self, seen, upper) ? inward : 0);
  if (limit == inward && fz_chance(self->random, 25))
    return equal(self, self->subject, peer, false);
  if (limit == 0 || limit == inward)
    return bounded(self, self->site->is_signed, self->subject, peer, upper, limit != 0);
  return distance_bound(self, peer, limit, upper);
}

/* A relation with a peer that stays within `reach` of the subject on one side, or null. */
static LLVMValueRef close_relation(resolver *self, sr_int reach) {
  LLVMValueRef call = self->site->call;
  bool first_side = fz_chance(self->random, 60);
  for (unsigned which = 1; which < MEASURES; which++) {
    const measure *seen = &self->site->measures[which];
    LLVMValueRef peer = LLVMGetOperand(call, SUBJECT + which);
    if (!seen->count || peer == LLVMGetOperand(call, SUBJECT)) continue;
    for (unsigned side = 0; side < 2; side++)
      if (sr_abs(seen->ends[side ^ first_side]) <= reach)
        return relation(self, which, side ^ first_side);
    if (!seen->was_zero && fz_chance(self->random, 15))
      return equal(self, self->subject, peer, false);
  }
  return NULL;
}

static LLVMValueRef real_bound(resolver *self) {
  /* The bits of a predicate stand for equal, greater, less and unordered. */
  bool upper = fz_chance(self->random, 50);
  unsigned predicate = upper ? 4 : 2;
  if (fz_chance(self->random, 65)) predicate |= 1;
  if (fz_chance(self->random, self->site->saw_nan ? 50 : 20)) predicate |= 8;
  if (fz_chance(self->random, 10)) predicate = LLVMRealORD;
  LLVMValueRef end = LLVMConstReal(LLVMTypeOf(self->subject), self->site->real_ends[upper]);
  return LLVMBuildFCmp(self->builder, (LLVMRealPredicate)(self->usual ? predicate : predicate ^ 15),
                       self->subject, end, "");
}

static LLVMValueRef condition(resolver *self) {
  const site *where = self->site;
  if (where->is_real) return real_bound(self);
  /* Freezing tempts a pass to keep what it knows of the subject "unless poison". */
  if (where->saw_poison && !where->is_pointer && fz_chance(self->random, 35))
    self->subject = LLVMBuildFreeze(self->builder, self->subject, "");
  bool strided = where->stride > 1 && where->stride < sr_pow2(where->width) / 4;
  if (strided && !where->is_pointer && fz_chance(self->random, 25)) return congruence(self);
  LLVMValueRef found = NULL;
  if (where->is_pointer || fz_chance(self->random, 75)) found = close_relation(self, 1);
  if (!found && (where->is_pointer || fz_chance(self->random, 30)))
    found = close_relation(self, 128);
  if (found) return found;
  return where->is_pointer ? LLVMGetOperand(where->call, USUAL) : constant_bound(self);
}

void fz_resolve_probes(fz_probes *probes, fz_random *random, unsigned runs) {
  LLVMContextRef context = LLVMGetModuleContext(LLVMGetGlobalParent(probes->function));
  resolver self = {.builder = LLVMCreateBuilderInContext(context), .random = random, .runs = runs};
  for (uint32_t i = 0; i < probes->sites.count; i++) {
    self.site = &probes->sites.at[i];
    LLVMValueRef call = self.site->call;
    if (!call) continue;
    self.subject = LLVMGetOperand(call, SUBJECT);
    self.usual = LLVMConstIntGetZExtValue(LLVMGetOperand(call, USUAL));
    LLVMPositionBuilderBefore(self.builder, call);
    LLVMReplaceAllUsesWith(call, condition(&self));
    LLVMInstructionEraseFromParent(call);
  }
  LLVMDisposeBuilder(self.builder);
  LLVMDeleteFunction(probes->function);
}
