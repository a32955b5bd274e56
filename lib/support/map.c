#include "support/map.h"

static sr_map_slot *find_slot(const sr_map *map, uint64_t key) {
  uint32_t mask = map->capacity - 1;
  uint32_t i = (uint32_t)(((key ^ key >> 29) * 0x9e3779b97f4a7c15U) >> 32) & mask;
  while (map->slots[i].successor && map->slots[i].key != key) i = (i + 1) & mask;
  return &map->slots[i];
}

static void grow(sr_arena *arena, sr_map *map) {
  sr_map old = *map;
  map->capacity = old.capacity ? 4 * old.capacity : 32;
  map->slots = SR_NEW(arena, sr_map_slot, map->capacity);
  for (uint32_t i = 0; i < old.capacity; i++)
    if (old.slots[i].successor) *find_slot(map, old.slots[i].key) = old.slots[i];
}

sr_id sr_map_get(const sr_map *map, uint64_t key) {
  return map->count ? find_slot(map, key)->successor - 1 : SR_NONE;
}

void sr_map_put(sr_arena *arena, sr_map *map, uint64_t key, sr_id id) {
  if (map->count >= map->capacity / 4 * 3) grow(arena, map);
  sr_map_slot *slot = find_slot(map, key);
  map->count += !slot->successor;
  *slot = (sr_map_slot){key, id + 1};
}
