#include "run/buffers.h"

#include "random.h"

size_t fz_lay_out_buffer(uint8_t *pages, size_t room, const fz_request *request) {
  size_t size = request->count * request->element_size, offset = room - size;
  if (request->placement == FZ_AT_START) offset = 0;
  if (request->placement == FZ_ACROSS_PAGES)
    offset = room / 2 - request->count / 2 * request->element_size;
  for (size_t i = 0; i < request->count; i++) {
    uint64_t element = request->least + (fz_mix(request->count, i) & request->spread);
    memcpy(pages + offset + i * request->element_size, &element, request->element_size);
  }
  return offset;
}

uint64_t fz_hash_buffer(uint64_t hash, const uint8_t *bytes, size_t size) {
  size_t at = 0;
  for (uint64_t word; at + sizeof word <= size; at += sizeof word) {
    memcpy(&word, bytes + at, sizeof word);
    hash = fz_mix(hash, word);
  }
  for (; at < size; at++) hash = fz_mix(hash, bytes[at]);
  return hash;
}

uint64_t fz_draw(uint64_t key, uint64_t salt, uint64_t bound) {
  return bound ? fz_mix(fz_mix(0, salt), key) % bound : 0;
}

uint64_t fz_near_power(uint64_t key, uint64_t salt, uint64_t bits) {
  static const int beside[] = {-2, -1, -1, -1, 0, 0, 0, 1};
  fz_random random = {fz_mix(fz_mix(0, salt), key)};
  uint64_t power = UINT64_C(1) << fz_below(&random, bits) % 64;
  if (fz_chance(&random, 35)) power = -power;
  return power + (uint64_t)FZ_ONE_OF(&random, beside);
}
