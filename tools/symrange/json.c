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

static void write_finding(writer to, const build *all, const finding *found) {
  write_string(to, "{\"status\": ", status_names[found->status]);
  write_string(to, ", \"remark\": ", found->name);
  write_string(
      to, ", \"file\": ", found->source == SR_NONE ? NULL : all->sources.at[found->source].title);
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
  write_string(to, ", \"source\": ", source_line(all, found));
  cli_print(to.out, "}");
}

static void write_findings(writer to, const build *all, bool notes) {
  const char *separator = "\n    ";
  cli_print(to.out, ",\n  \"%s\": [", notes ? "notes" : "checks");
  for (uint32_t i = 0; i < all->findings.count; i++) {
    if ((all->findings.at[i].status == NOTE) != notes) continue;
    cli_print(to.out, "%s", separator);
    write_finding(to, all, &all->findings.at[i]);
    separator = ",\n    ";
  }
  cli_print(to.out, "\n  ]");
}

static void write_sources(writer to, const build *all, bool with_lines) {
  cli_print(to.out, ",\n  \"files\": [");
  for (uint32_t i = 0; i < all->sources.count; i++) {
    const source *file = &all->sources.at[i];
    write_string(to, i ? ",\n    {\"file\": " : "\n    {\"file\": ", file->title);
    write_string(to, ", \"problem\": ", file->problem);
    if (with_lines) cli_print(to.out, ", \"lines\": [");
    for (uint32_t k = 0; with_lines && k < file->lines.count; k++)
      write_string(to, k ? ",\n" : "", file->lines.at[k]);
    cli_print(to.out, with_lines ? "]}" : "}");
  }
  cli_print(to.out, "\n  ]");
}

void write_json(FILE *out, const build *all, bool for_page) {
  writer to = {out, for_page ? "\"\\\t<" : "\"\\\t"};
  cli_print(out, "{\n  \"schema\": \"symrange-report\",\n  \"version\": %d,\n", SCHEMA_VERSION);
  cli_print(out, "  \"records\": %u,\n  \"bad_records\": %u,\n", all->records, all->bad_records);
  cli_print(out, "  \"ranked_by\": \"%s\",\n", all->has_hotness ? "hotness" : "loop_depth");
  cli_print(out, "  \"totals\": {\"checks\": %u, \"removed\": %u, \"moved\": %u, \"kept\": %u},\n",
            all->findings.count - all->totals[NOTE], all->totals[REMOVED], all->totals[MOVED],
            all->totals[KEPT]);
  cli_print(out, "  \"causes\": {");
  for (uint32_t i = 0; i < all->causes.count; i++) {
    write_string(to, i ? ", " : "", all->causes.at[i].kind);
    cli_print(out, ": %u", all->causes.at[i].count);
  }
  cli_print(out, "}");
  write_findings(to, all, false);
  write_findings(to, all, true);
  write_sources(to, all, for_page);
  cli_print(out, "\n}\n");
}
