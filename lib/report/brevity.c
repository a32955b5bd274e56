/* What is known gives way first, then the cause, and the test itself last. A list loses whole items
 * from its end, and says how many. */
#include "report/brevity.h"

#include "support/limits.h"

/* The start of a text says nothing if it is shorter than this. */
enum { LEAST_ROOM = 24 };

/* The length of the separator of a list's items at `at`, or 0. */
static size_t separator_at(const char *at) {
  if (sr_starts_with(at, ", ")) return 2;
  return sr_starts_with(at, " && ") ? 4 : 0;
}

/* Where the items of a list end, outside all brackets. */
static sr_ids item_ends(sr_arena *arena, const char *text) {
  sr_ids ends = {0};
  int depth = 0;
  for (const char *at = text; *at; at++) {
    depth += (strchr("([{", *at) != NULL) - (strchr(")]}", *at) != NULL);
    if (!depth && separator_at(at)) SR_PUSH(arena, ends, (sr_id)(at - text));
  }
  return ends;
}

static const char *shortened(sr_arena *arena, const char *text, size_t room) {
  static const char dots[] = "...";
  if (strlen(text) <= room) return text;
  sr_ids ends = item_ends(arena, text);
  for (uint32_t i = ends.count; i-- > 0;) {
    const char *rest = SR_JOIN(arena, " and ", sr_int_text(arena, ends.count - i), " more");
    if (ends.at[i] + strlen(rest) <= room)
      return SR_JOIN(arena, sr_copy_bytes(arena, text, ends.at[i]), rest);
  }
  size_t length = room < LEAST_ROOM ? 0 : room - strlen(dots);
  while (length && (text[length] & 0xc0) == 0x80) length--; /* inside a character of UTF-8 */
  return SR_JOIN(arena, sr_copy_bytes(arena, text, length), dots);
}

/* Cuts the fields with one of these keys, as far as the message needs it but not below `least`. */
static void give_way(sr_arena *arena, sr_remark_parts *parts, const char *keys, size_t least) {
  size_t total = 0;
  for (uint32_t i = 0; parts->at[i].text; i++) total += strlen(parts->at[i].text);
  for (uint32_t i = 0; total > SR_MAX_REMARK_LENGTH && parts->at[i].text; i++) {
    sr_remark_part *part = &parts->at[i];
    size_t length = strlen(part->text);
    size_t excess = total - SR_MAX_REMARK_LENGTH;
    if (!part->key || !strstr(keys, part->key) || length <= least) continue;
    part->text = shortened(arena, part->text, length > least + excess ? length - excess : least);
    total -= length - strlen(part->text);
  }
}

void sr_shorten_message(sr_arena *arena, sr_remark_parts *parts) {
  static const struct {
    const char *keys;
    size_t least;
  } turns[] = {{"Known", 3},
               {"Facts Cause", 48},
               {"Needs Guard Proved Value", 48},
               {"Cause Facts", 3},
               {"Needs Guard Proved Value", 3}};
  sr_remark_part *whole = SR_NEW(arena, sr_remark_part, parts->count);
  memcpy(whole, parts->at, parts->count * sizeof *whole);
  for (size_t i = 0; i < SR_COUNT(turns); i++)
    give_way(arena, parts, turns[i].keys, turns[i].least);
  for (uint32_t i = 0; whole[i].text; i++)
    if (parts->at[i].text != whole[i].text)
      SR_PUSH(arena, *parts, (sr_remark_part){SR_JOIN(arena, "Full", whole[i].key), whole[i].text});
}
