#include "transform/certify/listing.h"

#include "bridge/bridge.h"
#include "report/remarks.h"
#include "support/map.h"
#include "support/store.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/stat.h>

enum {
  /* Lines that are searched for the end of a difference. Past that, the listing is only longer. */
  MAX_LOOKAHEAD = 1024,
  /* Bytes of the function's name in the file's, which must stay within a file system's limit. */
  MAX_STEM = 64,
};

typedef SR_VECTOR(const char *) lines;

/* The two sides of a difference. */
enum { OLD, NEW };

static void add_line(sr_text *text, const char *mark, const char *line) {
  sr_text_add(text, *line ? mark : "");
  sr_text_add(text, line);
  sr_text_add(text, "\n");
}

/* The fewest lines to skip on the two sides, until they agree again. */
static void resynchronise(const lines sides[2], const uint32_t at[2], uint32_t skips[2]) {
  uint32_t left[2] = {sides[OLD].count - at[OLD], sides[NEW].count - at[NEW]};
  for (uint32_t total = 0; total < MAX_LOOKAHEAD; total++)
    for (skips[OLD] = 0; skips[OLD] <= total && skips[OLD] < left[OLD]; skips[OLD]++) {
      skips[NEW] = total - skips[OLD];
      if (skips[NEW] < left[NEW] &&
          !strcmp(sides[OLD].at[at[OLD] + skips[OLD]], sides[NEW].at[at[NEW] + skips[NEW]]))
        return;
    }
  memcpy(skips, left, sizeof left);
}

static bool add_difference(sr_text *text, const lines sides[2]) {
  bool differs = false;
  for (uint32_t at[2] = {0, 0}; at[OLD] < sides[OLD].count || at[NEW] < sides[NEW].count;) {
    uint32_t skips[2];
    resynchronise(sides, at, skips);
    for (unsigned side = OLD; side <= NEW; side++)
      for (uint32_t i = 0; i < skips[side]; i++)
        add_line(text, side == NEW ? "+" : "-", sides[side].at[at[side]++]);
    differs |= skips[OLD] || skips[NEW];
    if (skips[OLD] || skips[NEW]) continue;
    add_line(text, " ", sides[OLD].at[at[OLD]++]);
    at[NEW]++;
  }
  return differs;
}

/* Ends a line, without the comment that follows a block's label. Returns the next. */
static char *cut_line(char *line) {
  char *end = line + strcspn(line, "\n");
  char *next = *end ? end + 1 : end;
  *end = '\0';
  char *colon = line + strcspn(line, ":\" ");
  if (*colon == ':') colon[1] = '\0';
  return next;
}

bool sr_add_listing(sr_text *text, LLVMModuleRef module) {
  char *printed = LLVMPrintModuleToString(module);
  lines bodies[2] = {{0}, {0}};
  lines others = {0};
  lines *into = &others;
  uint32_t place = 0;
  for (char *line = printed, *next; *line; line = next) {
    next = cut_line(line);
    bool defines = !strncmp(line, "define ", strlen("define "));
    if (*line == ';' || (!*line && into == &others)) continue;
    if (!defines || !bodies[OLD].count) SR_PUSH(text->arena, *into, line);
    if (defines && !bodies[OLD].count) place = others.count;
    if (defines) into = &bodies[bodies[OLD].count ? NEW : OLD];
    if (!strcmp(line, "}")) into = &others;
  }
  sr_text_add(text, "ir\n");
  bool differs = false;
  for (uint32_t i = 0; i < others.count; i++) {
    add_line(text, " ", others.at[i]);
    if (i + 1 == place) differs = add_difference(text, bodies);
  }
  sr_text_add(text, "end\n");
  LLVMDisposeMessage(printed);
  return differs;
}

static const char *path_of(sr_text *text, const char *directory, LLVMValueRef function) {
  size_t length;
  const char *name = LLVMGetValueName2(function, &length);
  char file[MAX_STEM + sizeof "-0123456789abcdef.cert"];
  size_t stem = 0;
  for (; stem < length && stem < MAX_STEM; stem++)
    file[stem] = isascii(name[stem]) && isalnum((unsigned char)name[stem]) ? name[stem] : '_';
  uint64_t hash = 0;
  for (uint32_t i = 0; i < text->chars.count; i++)
    hash = sr_mix(hash, (unsigned char)text->chars.at[i]);
  (void)snprintf(file + stem, sizeof file - stem, "-%016" PRIx64 ".cert", hash);
  return SR_JOIN(text->arena, directory, "/", file);
}

void sr_store_certificate(sr_text *text, const char *directory, LLVMValueRef function) {
  sr_make_directories(text->arena, directory, ACCESSPERMS);
  if (sr_write_file(text, path_of(text, directory, function))) return;
  sr_remark_part message = {NULL, SR_JOIN(text->arena, "cannot write a certificate in '", directory,
                                          "': ", strerror(errno))};
  sr_emit_plain_remark(SR_REMARK_ERROR, "CertificateNotWritten", function, &message, 1);
}
