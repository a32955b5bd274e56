/* The verdicts as text and as JSON. docs/certificates.md gives the schema. */
#include "../cli.h"
#include "batch.h"

/* Raised when a key is removed or changes its meaning. */
enum { SCHEMA_VERSION = 1 };

static const char *const verdict_names[] = {"verified", "assumed", "undecided", "refuted"};

/* Of `FILE:LINE`. */
static const char *shortened(sr_arena *arena, const char *source) {
  const char *line = strrchr(source, ':');
  const char *near =
      line ? path_from_here(arena, sr_copy_bytes(arena, source, line - source)) : NULL;
  return near ? SR_JOIN(arena, near, line) : source;
}

void shorten_sources(sr_arena *arena, batch *all) {
  for (job *own = all->jobs.at; own < all->jobs.at + all->jobs.count; own++)
    for (uint32_t i = 0; i < own->results.count; i++)
      own->results.at[i].fields[SOURCE] = shortened(arena, own->results.at[i].fields[SOURCE]);
}

void write_verdicts_as_text(FILE *out, const batch *all, bool lists_all) {
  for (const job *own = all->jobs.at; own < all->jobs.at + all->jobs.count; own++)
    for (uint32_t i = 0; i < own->results.count; i++) {
      verdict found = own->results.at[i].verdict;
      bool is_unproved = found == UNDECIDED || found == REFUTED;
      const char *const *fields = own->results.at[i].fields;
      if (!is_unproved && !lists_all) continue;
      cli_print(out, "%s: %s: %s %s in %s\n", *fields[SOURCE] ? fields[SOURCE] : own->path,
                verdict_names[found], fields[KIND], fields[TARGET], fields[FUNCTION]);
      if (*fields[DETAIL]) cli_print(out, "  %s\n", fields[DETAIL]);
      if (*fields[SOURCE] && is_unproved) cli_print(out, "  in %s\n", own->path);
    }
  for (unsigned i = 0; i < VERDICTS; i++)
    cli_print(out, "%s%u %s", i ? ", " : "", all->totals[i], verdict_names[i]);
  cli_print(out, " in %u file%s", all->jobs.count, all->jobs.count == 1 ? "" : "s");
  if (all->recalled) cli_print(out, ", %u seen before", all->recalled);
  if (all->unreadable) cli_print(out, ", %u unreadable", all->unreadable);
  cli_print(out, "\n");
}

static void write_pair(FILE *out, const char *before, const char *key, const char *text) {
  sr_arena arena = {0};
  cli_print(out, "%s\"%s\": \"", before, key);
  for (const char *at = as_text(&arena, text, strlen(text)); *at; at++)
    cli_print(out, strchr("\"\\\t", *at) ? "\\%c" : "%c", *at == '\t' ? 't' : *at);
  cli_print(out, "\"");
  sr_arena_free(&arena);
}

void write_verdicts_as_json(FILE *out, const batch *all, const solver *by) {
  static const char *const keys[] = {"kind", "function", "source", "target", "detail"};
  cli_print(out, "{\n  \"version\": %d", SCHEMA_VERSION);
  write_pair(out, ",\n  ", "solver", by->version);
  cli_print(out, ",\n  \"steps\": %lu,\n  \"files\": %u,\n  \"seen_before\": %u,\n  \"totals\": {",
            by->steps, all->jobs.count, all->recalled);
  for (unsigned i = 0; i < VERDICTS; i++)
    cli_print(out, "%s\"%s\": %u", i ? ", " : "", verdict_names[i], all->totals[i]);
  cli_print(out, "},\n  \"unreadable\": [");
  unsigned count = 0;
  for (const job *own = all->jobs.at; own < all->jobs.at + all->jobs.count; own++) {
    if (!own->problem) continue;
    write_pair(out, count++ ? ",\n    {" : "\n    {", "file", own->path);
    write_pair(out, ", ", "problem", own->problem);
    cli_print(out, "}");
  }
  cli_print(out, "],\n  \"results\": [");
  count = 0;
  for (const job *own = all->jobs.at; own < all->jobs.at + all->jobs.count; own++)
    for (uint32_t i = 0; i < own->results.count; i++) {
      write_pair(out, count++ ? ",\n    {" : "\n    {", "verdict",
                 verdict_names[own->results.at[i].verdict]);
      write_pair(out, ", ", "file", own->path);
      for (unsigned j = 0; j < RESULT_FIELDS; j++)
        write_pair(out, ", ", keys[j], own->results.at[i].fields[j]);
      cli_print(out, "}");
    }
  cli_print(out, "]\n}\n");
}
