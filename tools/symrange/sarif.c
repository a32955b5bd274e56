/* The kept checks in SARIF 2.1.0, for code scanning and editors. Each kind is a rule. */
#include "build.h"
#include "cli.h"

#include <ctype.h>

static void write_uri(FILE *out, const char *path) {
  cli_print(out, "{\"uri\": \"%s", *path == '/' ? "file://" : "");
  for (const unsigned char *at = (const unsigned char *)path; *at; at++)
    cli_print(out, isalnum(*at) || strchr("/-._~", *at) ? "%c" : "%%%02X", *at);
  cli_print(out, "\"%s}", *path == '/' ? "" : ", \"uriBaseId\": \"%SRCROOT%\"");
}

static void write_location(FILE *out, const build *all, const finding *found) {
  cli_print(out, ", \"locations\": [{");
  if (found->path) {
    const source *file = found->source == SR_NONE ? NULL : &all->sources.at[found->source];
    bool is_elsewhere = file && !has_suffix(file->location, file->path);
    cli_print(out, "\"physicalLocation\": {\"artifactLocation\": ");
    write_uri(out, is_elsewhere ? file->location : found->path);
    if (found->line) {
      cli_print(out, ", \"region\": {\"startLine\": %u", found->line);
      if (found->column) cli_print(out, ", \"startColumn\": %u", found->column);
      cli_print(out, "}");
    }
    cli_print(out, "}, ");
  }
  write_json_string(out, "\"logicalLocations\": [{\"fullyQualifiedName\": ", found->function);
  cli_print(out, ", \"kind\": \"function\"}]}]");
}

static const char *level_of(const finding *found) {
  if (found->demand) return "error";
  return found->group == OWN && found->loop_depth ? "warning" : "note";
}

/* `state` is null without a baseline. */
static void write_result(FILE *out, const build *all, const finding *found, const char *state) {
  write_json_string(out, "{\"ruleId\": ", found->fields[KIND]);
  write_json_string(out, ", \"level\": ", level_of(found));
  write_json_string(out, ", \"message\": {\"text\": ", found->message);
  cli_print(out, "}");
  if (state) write_json_string(out, ", \"baselineState\": ", state);
  write_location(out, all, found);
  write_json_string(out, ", \"properties\": {\"group\": ", group_names[found->group]);
  if (found->fields[CAUSE_KIND]) write_json_string(out, ", \"cause\": ", found->fields[CAUSE_KIND]);
  cli_print(out, ", \"loopDepth\": %u}}", found->loop_depth);
}

void write_sarif(FILE *out, const build *all) {
  cli_print(out, "{\"version\": \"2.1.0\", \"runs\": [{\n  \"tool\": {\"driver\": {\"name\": "
                 "\"SymRange\", \"version\": \"" SYMRANGE_VERSION "\", \"rules\": [");
  for (size_t i = 0; kind_names[i]; i++)
    cli_print(out,
              "%s\n    {\"id\": \"%s\", \"shortDescription\": "
              "{\"text\": \"A run-time check stays (%s)\"}}",
              i ? "," : "", kind_names[i], kind_names[i]);
  cli_print(out, "]}},\n  \"invocations\": [{\"executionSuccessful\": %s}],\n  \"results\": [",
            all->bad_records ? "false" : "true");
  unsigned kept = all->totals[KEPT];
  for (uint32_t i = 0; i < kept + all->gone.count; i++) {
    const finding *found = i < kept ? &all->findings.at[i] : &all->gone.at[i - kept];
    const char *state = found->is_new ? "new" : "unchanged";
    cli_print(out, "%s\n    ", i ? "," : "");
    write_result(out, all, found, !all->has_baseline ? NULL : i < kept ? state : "absent");
  }
  cli_print(out, "\n  ]\n}]}\n");
}
