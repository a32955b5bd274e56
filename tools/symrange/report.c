/* symrange report: ranks what the records say, and writes it out. */
#include "build.h"
#include "cli.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

enum { DEFAULT_TOP = 20 };

typedef struct {
  const char *format, *output, *source_root;
  unsigned long top;
  SR_VECTOR(const char *) paths;
} request;

static int compare(uint64_t a, uint64_t b) { return (a > b) - (a < b); }

static int by_rank(const void *left, const void *right) {
  const finding *a = left;
  const finding *b = right;
  const int orders[] = {compare(a->status, b->status),
                        compare(b->hotness, a->hotness),
                        compare(b->loop_depth, a->loop_depth),
                        compare(a->source, b->source),
                        compare(a->line, b->line),
                        compare(a->serial, b->serial)};
  for (size_t i = 0; i < SR_COUNT(orders); i++)
    if (orders[i]) return orders[i];
  return 0;
}

static int by_count(const void *left, const void *right) {
  const cause_count *a = left;
  const cause_count *b = right;
  return a->count != b->count ? compare(b->count, a->count) : strcmp(a->kind, b->kind);
}

static void count_cause(build *all, const char *kind) {
  uint32_t i = 0;
  while (i < all->causes.count && strcmp(all->causes.at[i].kind, kind) != 0) i++;
  if (i == all->causes.count) SR_PUSH(&all->arena, all->causes, (cause_count){kind, 0});
  all->causes.at[i].count++;
}

static void sum_up(build *all) {
  for (uint32_t i = 0; i < all->findings.count; i++) {
    const finding *found = &all->findings.at[i];
    all->totals[found->status]++;
    all->has_hotness |= found->hotness != 0;
    if (found->fields[CAUSE_KIND]) count_cause(all, found->fields[CAUSE_KIND]);
  }
  if (all->findings.count) qsort(all->findings.at, all->findings.count, sizeof(finding), by_rank);
  if (all->causes.count) qsort(all->causes.at, all->causes.count, sizeof(cause_count), by_count);
}

static void write_kept(FILE *out, const build *all, const finding *found) {
  cli_print(out, "\n");
  if (found->source != SR_NONE)
    cli_print(out, "%s:%u:%u: ", all->sources.at[found->source].title, found->line, found->column);
  cli_print(out, "in %s, loop depth %u", found->function, found->loop_depth);
  if (all->has_hotness) cli_print(out, ", hotness %" PRIu64, found->hotness);
  const char *line = source_line(all, found);
  if (line) cli_print(out, "\n  | %s", line + strspn(line, " \t"));
  cli_print(out, "\n  %s\n", found->message);
}

static void write_text(FILE *out, const build *all, unsigned long top) {
  unsigned kept = all->totals[KEPT];
  unsigned checks = all->findings.count - all->totals[NOTE];
  cli_print(out, "%u check%s in %u record%s: %u removed, %u moved, %u kept\n", checks,
            checks == 1 ? "" : "s", all->records, all->records == 1 ? "" : "s",
            all->totals[REMOVED], all->totals[MOVED], kept);
  if (!kept) return;
  cli_print(out, "\nKept, by cause:\n");
  for (uint32_t i = 0; i < all->causes.count; i++)
    cli_print(out, "%7u  %s\n", all->causes.at[i].count, all->causes.at[i].kind);
  cli_print(out, "\nKept, by %s:\n", all->has_hotness ? "hotness" : "loop depth");
  unsigned shown = top && top < kept ? top : kept;
  for (unsigned i = 0; i < shown; i++) write_kept(out, all, &all->findings.at[i]);
  if (shown < kept) cli_print(out, "\n%u more; --top 0 lists all\n", kept - shown);
}

static void write_page(FILE *out, const build *all) {
  static const unsigned char bytes_of_page[] = {
#include "page.inc"
      0};
  static const char slot[] = "@REPORT@";
  const char *page = (const char *)bytes_of_page;
  const char *rest = strstr(page, slot);
  cli_print(out, "%.*s", (int)(rest - page), page);
  write_json(out, all, true);
  cli_print(out, "%s", rest + strlen(slot));
}

static int parse_request(sr_arena *arena, cli_arguments *arguments, request *asked) {
  const char *top = NULL;
  for (bool only_paths = false; *arguments->next;) {
    if (only_paths || **arguments->next != '-')
      SR_PUSH(arena, asked->paths, *arguments->next++);
    else if (cli_flag(arguments, "--", NULL))
      only_paths = true;
    else if (!cli_value(arguments, "--format", NULL, &asked->format) &&
             !cli_value(arguments, "--output", "-o", &asked->output) &&
             !cli_value(arguments, "--top", NULL, &top) &&
             !cli_value(arguments, "--source-root", NULL, &asked->source_root))
      return cli_usage_error(*arguments->next, "unknown option");
  }
  if (arguments->lacks_value) return EXIT_USAGE;
  char *end = NULL;
  asked->top = top ? strtoul(top, &end, 10) : DEFAULT_TOP;
  if (top && (*end || !isdigit((unsigned char)*top)))
    return cli_usage_error(top, "--top takes a whole number");
  if (!asked->format && asked->output &&
      (has_suffix(asked->output, ".html") || has_suffix(asked->output, ".json")))
    asked->format = strrchr(asked->output, '.') + 1;
  if (!asked->format) asked->format = "text";
  if (strcmp(asked->format, "text") != 0 && strcmp(asked->format, "json") != 0 &&
      strcmp(asked->format, "html") != 0)
    return cli_usage_error(asked->format, "the formats are text, json and html");
  return EXIT_OK;
}

static int report(build *all, const request *asked) {
  if (!asked->paths.count) return cli_usage_error("report", "name a record or a directory");
  for (uint32_t i = 0; i < asked->paths.count; i++) read_records(all, asked->paths.at[i]);
  /* A file that got no remarks has an empty record, so a build may have many. */
  if (all->empty_records)
    cli_warn(all->first_empty,
             SR_JOIN(&all->arena, "the record is empty", all->empty_records > 1 ? ", like " : NULL,
                     sr_int_text(&all->arena, all->empty_records - 1), " more"));
  if (!all->findings.count && all->bad_records) return EXIT_BAD_INPUT;
  if (!all->records)
    return cli_error(asked->paths.at[0],
                     "no optimisation records here; compile with -fsave-optimization-record");
  if (!all->findings.count)
    cli_warn(asked->paths.at[0],
             "no remarks on checks; was the plugin loaded, and optimisation on?");
  if (all->records == all->empty_records) return EXIT_BAD_INPUT;
  read_sources(all, asked->source_root);
  sum_up(all);
  FILE *out = cli_open_output(asked->output);
  if (!out) return EXIT_BAD_INPUT;
  if (!strcmp(asked->format, "html"))
    write_page(out, all);
  else if (!strcmp(asked->format, "json"))
    write_json(out, all, false);
  else
    write_text(out, all, asked->top);
  return cli_close_output(out, asked->output) || all->bad_records ? EXIT_BAD_INPUT : EXIT_OK;
}

int run_report(cli_arguments *arguments) {
  build all = {0};
  request asked = {0};
  int code = parse_request(&all.arena, arguments, &asked);
  if (code == EXIT_OK) code = report(&all, &asked);
  sr_arena_free(&all.arena);
  return code;
}
