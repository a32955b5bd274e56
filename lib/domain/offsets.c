#include "domain/offsets.h"

static sr_int modulo(sr_int a, sr_int b) { return a - sr_floor_div(a, b) * b; }

static sr_offsets reduced(sr_offsets a) {
  if (a.lo <= -SR_FAR || a.lo >= SR_FAR) a.lo = a.lo < 0 ? -SR_FAR : SR_FAR - 1;
  if (a.hi <= -SR_FAR || a.hi >= SR_FAR) a.hi = a.hi > 0 ? SR_FAR : 1 - SR_FAR;
  if (a.stride) a.residue = modulo(a.residue, a.stride);
  if (a.stride >= SR_FAR || sr_abs(a.residue) >= SR_FAR) return SR_ANY_OFFSET;
  return a;
}

sr_offsets sr_offsets_add(sr_offsets a, int64_t factor, sr_offsets b) {
  if (sr_offsets_are_empty(a) || !factor) return a;
  if (sr_offsets_are_empty(b)) return b;
  sr_int low = factor > 0 ? b.lo : b.hi;
  sr_int high = factor > 0 ? b.hi : b.lo;
  bool no_floor = a.lo == -SR_FAR || sr_abs(low) == SR_FAR;
  bool no_ceiling = a.hi == SR_FAR || sr_abs(high) == SR_FAR;
  return reduced((sr_offsets){
      no_floor ? -SR_FAR : a.lo + factor * low, no_ceiling ? SR_FAR : a.hi + factor * high,
      a.residue + factor * b.residue, sr_gcd(a.stride, sr_abs(factor) * b.stride)});
}

sr_offsets sr_offsets_widen(sr_offsets old, sr_offsets next) {
  if (sr_offsets_are_empty(old)) return next;
  if (sr_offsets_are_empty(next)) return old;
  sr_int stride = sr_gcd(sr_gcd(old.stride, next.stride), sr_abs(old.residue - next.residue));
  return reduced((sr_offsets){next.lo < old.lo ? -SR_FAR : old.lo,
                              next.hi > old.hi ? SR_FAR : old.hi, old.residue, stride});
}

sr_offsets sr_offsets_within(sr_offsets a, sr_int lo, sr_int hi) {
  a.lo = sr_max(a.lo, a.stride ? lo : sr_max(lo, a.residue));
  a.hi = sr_min(a.hi, a.stride ? hi : sr_min(hi, a.residue));
  if (!a.stride || sr_offsets_are_empty(a)) return a;
  a.lo += modulo(a.residue - a.lo, a.stride);
  a.hi -= modulo(a.hi - a.residue, a.stride);
  return a.lo == a.hi ? (sr_offsets){a.lo, a.lo, a.lo, 0} : a;
}

sr_offsets sr_offsets_wrap(sr_offsets a, unsigned width) {
  sr_int half = sr_min(sr_pow2(width - 1), SR_FAR);
  if (sr_offsets_are_empty(a) || (a.lo > -half && a.hi < half)) return a;
  return reduced((sr_offsets){-SR_FAR, SR_FAR, a.residue, sr_gcd(a.stride, half / 2)});
}
