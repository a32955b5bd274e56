/* The report as JSON. docs/tool.md gives the schema. */
#include "build.h"
#include "cli.h"

#include <inttypes.h>

/* Raised when a key is removed or changes its meaning. */
enum { SCHEMA_VERSION = 1 };

/* In a page, `<` is escaped too, so that no text can end the script element that holds it. */
typedef struct {
  FILE *out;
  const char *escaped;
} writer;

static const char escaped_in_json[] = "\"\\\t";
static const char escaped_in_page[] = "\"\\\t<";

static void write_string(writer to, const char *before, const char *text) {
  cli_print(to.out, text ? "%s\"" : "%snull", before);
  if (!text) return;
  while (*text) {
    int plain = (int)strcspn(text, to.escaped);
    cli_print(to.out, "%.*s", plain, text);
    text += plain;
    if (*text == '<')
      cli_print(to.out, "\\u003c");
    else if (*text)
      cli_print(to.out, "\\%c", *text == '\t' ? 't' : *text);
    text += *text != '\0';
  }
  cli_print(to.out, "\"");
}

void write_json_string(FILE *out, const char *before, const char *text) {
  write_string((writer){out, escaped_in_json}, before, text);
}

static void write_finding(writer to, const build *all, const finding *found) {
  write_string(to, "{\"status\": ", status_names[found->status]);
  write_string(to, ", \"remark\": ", found->name);
  write_string(to, ", \"file\": ", found->file);
  write_string(to, ", \"path\": ", found->path);
  cli_print(to.out, ", \"line\": %u, \"column\": %u", found->line, found->column);
  write_string(to, ", \"function\": ", found->function);
  cli_print(to.out, ", \"loop_depth\": %u, \"hotness\": %" PRIu64 ", \"copies\": %u",
            found->loop_depth, found->hotness, found->copies);
  write_string(to, ", \"message\": ", found->message);
  for (unsigned i = 0; i < FIELDS; i++) {
    if (!found->fields[i]) continue;
    write_string(to, ", ", field_names[i].json_key);
    write_string(to, ": ", found->fields[i]);
  }
  if (found->inlined_from) write_string(to, ", \"inlined_from\": ", found->inlined_from);
  if (found->failure) write_string(to, ", \"failure_name\": ", found->failure);
  write_string(to, ", \"group\": ", group_names[found->group]);
  if (all->has_baseline) cli_print(to.out, ", \"new\": %s", found->is_new ? "true" : "false");
  if (found->demand) write_string(to, ", \"demand\": ", found->demand);
  write_string(to, ", \"source\": ", found->text);
  cli_print(to.out, "}");
}

static void write_findings(writer to, const build *all, const char *key, const finding_list *list,
                           bool notes) {
  const char *separator = "\n    ";
  cli_print(to.out, ",\n  \"%s\": [", key);
  for (uint32_t i = 0; i < list->count; i++) {
    if ((list->at[i].status == NOTE) != notes) continue;
    cli_print(to.out, "%s", separator);
    write_finding(to, all, &list->at[i]);
    separator = ",\n    ";
  }
  cli_print(to.out, "\n  ]");
}

static void write_tallies(writer to, const char *key, const tallies *list) {
  cli_print(to.out, ",\n  \"%s\": {", key);
  for (uint32_t i = 0; i < list->count; i++) {
    write_string(to, i ? ", " : "", list->at[i].name);
    cli_print(to.out, ": %u", list->at[i].count);
  }
  cli_print(to.out, "}");
}

static void write_sources(writer to, const build *all, bool with_lines) {
  const char *opening = "\n    {\"file\": ";
  cli_print(to.out, ",\n  \"files\": [");
  for (uint32_t i = 0; i < all->sources.count; i++) {
    const source *file = &all->sources.at[i];
    if (!file->is_used) continue;
    write_string(to, opening, file->title);
    opening = ",\n    {\"file\": ";
    write_string(to, ", \"problem\": ", file->problem);
    if (with_lines) cli_print(to.out, ", \"lines\": [");
    for (uint32_t k = 0; with_lines && k < file->lines.count; k++)
      write_string(to, k ? ",\n" : "", file->lines.at[k]);
    cli_print(to.out, with_lines ? "]}" : "}");
  }
  cli_print(to.out, "\n  ]");
}

void write_json(FILE *out, const build *all, bool for_page) {
  writer to = {out, for_page ? escaped_in_page : escaped_in_json};
  cli_print(out, "{\n  \"schema\": \"symrange-report\",\n  \"version\": %d,\n", SCHEMA_VERSION);
  cli_print(out, "  \"records\": %u,\n  \"bad_records\": %u,\n", all->records, all->bad_records);
  cli_print(out, "  \"ranked_by\": \"%s\",\n", all->has_hotness ? "hotness" : "loop_depth");
  cli_print(out, "  \"totals\": {\"checks\": %u, \"removed\": %u, \"moved\": %u, \"kept\": %u}",
            all->findings.count - all->totals[NOTE], all->totals[REMOVED], all->totals[MOVED],
            all->totals[KEPT]);
  cli_print(out, ",\n  \"filtered\": %u, \"unrecorded_objects\": %u", all->filtered,
            all->unrecorded_objects.count);
  write_tallies(to, "causes", &all->causes);
  write_tallies(to, "kinds", &all->kinds);
  write_findings(to, all, "checks", &all->findings, false);
  write_findings(to, all, "notes", &all->findings, true);
  if (all->has_baseline) write_findings(to, all, "gone", &all->gone, false);
  write_sources(to, all, for_page);
  cli_print(out, "\n}\n");
}
