/* What is known gives way first. Then the longest fields are cut to one length. A list loses whole
 * items from its end, and says how many. */
#include "report/brevity.h"

#include "support/limits.h"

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
  size_t length = room - strlen(dots);
  while (length && (text[length] & 0xc0) == 0x80) length--; /* inside a character of UTF-8 */
  return SR_JOIN(arena, sr_copy_bytes(arena, text, length), dots);
}

/* The most that a field may take, if the premises may take `limits[0]` and others `limits[1]`. */
static size_t room_for(sr_remark_part part, const size_t limits[2]) {
  size_t length = strlen(part.text);
  if (!part.key) return length;
  size_t limit = limits[strcmp(part.key, "Known") && strcmp(part.key, "Facts")];
  return length < limit ? length : limit;
}

static size_t message_length(const sr_remark_parts *parts, const size_t limits[2]) {
  size_t length = 0;
  for (uint32_t i = 0; parts->at[i].text; i++) length += room_for(parts->at[i], limits);
  return length;
}

void sr_shorten_message(sr_arena *arena, sr_remark_parts *parts) {
  enum { LEAST_ROOM = 16, FAIR_ROOM = 40 };
  size_t limits[2] = {SR_MAX_REMARK_LENGTH, SR_MAX_REMARK_LENGTH};
  while (message_length(parts, limits) > SR_MAX_REMARK_LENGTH && limits[1] > LEAST_ROOM)
    limits[limits[0] <= FAIR_ROOM && limits[0] <= limits[1]]--;
  for (uint32_t i = 0; parts->at[i].text; i++) {
    sr_remark_part whole = parts->at[i];
    parts->at[i].text = shortened(arena, whole.text, room_for(whole, limits));
    if (parts->at[i].text != whole.text)
      SR_PUSH(arena, *parts, (sr_remark_part){SR_JOIN(arena, "Full", whole.key), whole.text});
  }
}
