/* symrange report: ranks what the records say, and writes it out. */
#include "build.h"
#include "cli.h"

#include <ctype.h>
#include <stdlib.h>

enum { DEFAULT_TOP = 20 };

typedef enum { TEXT, JSON, HTML, SARIF, FORMATS } format;
static const char *const format_names[FORMATS + 1] = {"text", "json", "html", "sarif"};

typedef struct {
  const char *output, *source_root, *baseline;
  format format;
  unsigned long top;
  strings paths, demands;
  filter wanted;
  bool fails_on_new;
} request;

static int compare(uint64_t a, uint64_t b) { return (a > b) - (a < b); }

/* The threads of an LTO write in any order, so the order of reading comes last. */
static int by_rank(const void *left, const void *right) {
  const finding *a = left;
  const finding *b = right;
  const int orders[] = {compare(a->status, b->status),
                        compare(a->group, b->group),
                        compare(b->hotness, a->hotness),
                        compare(b->loop_depth, a->loop_depth),
                        strcmp(a->file ? a->file : "", b->file ? b->file : ""),
                        compare(a->line, b->line),
                        compare(a->column, b->column),
                        strcmp(a->function, b->function),
                        strcmp(a->message, b->message),
                        compare(a->serial, b->serial)};
  for (size_t i = 0; i < SR_COUNT(orders); i++)
    if (orders[i]) return orders[i];
  return 0;
}

static int by_count(const void *left, const void *right) {
  const tally *a = left;
  const tally *b = right;
  return a->count != b->count ? compare(b->count, a->count) : strcmp(a->name, b->name);
}

static void count(sr_arena *arena, tallies *list, const char *name) {
  uint32_t i = 0;
  while (i < list->count && strcmp(list->at[i].name, name) != 0) i++;
  if (i == list->count) SR_PUSH(arena, *list, (tally){name, 0});
  list->at[i].count++;
}

static void sum_up(build *all) {
  for (uint32_t i = 0; i < all->findings.count; i++) {
    const finding *found = &all->findings.at[i];
    all->totals[found->status]++;
    all->has_hotness |= found->hotness != 0;
    all->new_checks += found->is_new;
    all->broken_demands += found->demand != NULL;
    if (found->fields[CAUSE_KIND]) count(&all->arena, &all->causes, found->fields[CAUSE_KIND]);
    if (found->status == KEPT) count(&all->arena, &all->kinds, found->fields[KIND]);
  }
  if (all->causes.count) qsort(all->causes.at, all->causes.count, sizeof(tally), by_count);
  if (all->kinds.count) qsort(all->kinds.at, all->kinds.count, sizeof(tally), by_count);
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

/* Takes an option that may be given many times. */
static bool take_repeated(sr_arena *arena, cli_arguments *arguments, const char *name,
                          strings *values) {
  const char *value = NULL;
  if (!cli_value(arguments, name, NULL, &value)) return false;
  if (value) SR_PUSH(arena, *values, value);
  return true;
}

/* `./src/` is `src`, and `.` is everything. */
static void tidy_patterns(sr_arena *arena, strings *patterns) {
  for (uint32_t i = 0; i < patterns->count; i++) {
    const char *pattern = patterns->at[i];
    while (sr_starts_with(pattern, "./")) pattern += strlen("./");
    size_t size = strlen(pattern);
    while (size && pattern[size - 1] == '/') size--;
    patterns->at[i] = size && strcmp(pattern, ".") != 0 ? sr_copy_bytes(arena, pattern, size) : "*";
  }
}

static int parse_kinds(sr_arena *arena, const strings *lists, strings *kinds) {
  for (uint32_t i = 0; i < lists->count; i++) {
    strings words = split(arena, lists->at[i], ", ");
    if (!words.count) return cli_usage_error("--kind", "this option needs a value");
    for (uint32_t k = 0; k < words.count; k++) {
      if (!is_among(words.at[k], kind_names)) return cli_usage_error(words.at[k], "unknown kind");
      SR_PUSH(arena, *kinds, words.at[k]);
    }
  }
  return EXIT_OK;
}

/* `name` may be null. */
static int choose_format(const char *name, request *asked) {
  const char *suffix = asked->output ? strrchr(asked->output, '.') : NULL;
  if (!name) name = suffix && is_among(suffix + 1, format_names) ? suffix + 1 : format_names[TEXT];
  if (!is_among(name, format_names))
    return cli_usage_error(name, "the formats are text, json, html and sarif");
  while (strcmp(name, format_names[asked->format]) != 0) asked->format++;
  return EXIT_OK;
}

static int parse_request(sr_arena *arena, cli_arguments *arguments, request *asked) {
  const char *top = NULL;
  const char *format_name = NULL;
  strings kinds = {0};
  for (bool only_paths = false; *arguments->next;) {
    if (only_paths || **arguments->next != '-')
      SR_PUSH(arena, asked->paths, *arguments->next++);
    else if (cli_flag(arguments, "--", NULL))
      only_paths = true;
    else if (cli_flag(arguments, "--fail-on-new", NULL))
      asked->fails_on_new = true;
    else if (!cli_value(arguments, "--format", NULL, &format_name) &&
             !cli_value(arguments, "--output", "-o", &asked->output) &&
             !cli_value(arguments, "--top", NULL, &top) &&
             !cli_value(arguments, "--source-root", NULL, &asked->source_root) &&
             !cli_value(arguments, "--baseline", NULL, &asked->baseline) &&
             !take_repeated(arena, arguments, "--kind", &kinds) &&
             !take_repeated(arena, arguments, "--path", &asked->wanted.paths) &&
             !take_repeated(arena, arguments, "--exclude", &asked->wanted.exclusions) &&
             !take_repeated(arena, arguments, "--no-checks-in", &asked->demands))
      return cli_usage_error(*arguments->next, "unknown option");
  }
  if (arguments->lacks_value) return EXIT_USAGE;
  char *end = NULL;
  asked->top = top ? strtoul(top, &end, 10) : DEFAULT_TOP;
  if (top && (*end || !isdigit((unsigned char)*top)))
    return cli_usage_error(top, "--top takes a whole number");
  if (asked->fails_on_new && !asked->baseline)
    return cli_usage_error("--fail-on-new", "it needs --baseline");
  tidy_patterns(arena, &asked->wanted.paths);
  tidy_patterns(arena, &asked->wanted.exclusions);
  int code = parse_kinds(arena, &kinds, &asked->wanted.kinds);
  return code ? code : choose_format(format_name, asked);
}

static void warn_of(build *all, file_set files, const char *problem, const char *advice) {
  if (!files.count) return;
  const char *others = SR_JOIN(&all->arena, files.count > 1 ? ", like " : NULL,
                               sr_int_text(&all->arena, files.count - 1), " more");
  cli_warn(files.first, SR_JOIN(&all->arena, problem, others, advice));
}

static int read_build(build *all, const request *asked) {
  for (uint32_t i = 0; i < asked->paths.count; i++) read_records(all, asked->paths.at[i]);
  warn_of(all, all->named_empties, "the record is empty", "");
  warn_of(all, all->unrecorded_objects, "this object has no record",
          ", so the report is not whole; a compiler cache restores none, so build afresh with "
          "symrange run");
  warn_of(all, all->early_records, "rustc wrote this record before its LTO",
          ", so checks that moved or went later show as kept; build with cargo symrange");
  if (!all->findings.count && all->bad_records) return EXIT_BAD_INPUT;
  if (!all->records)
    return cli_error(asked->paths.at[0], "no optimisation records here; build with symrange run, "
                                         "or compile with -fsave-optimization-record");
  if (!all->findings.count)
    cli_warn(asked->paths.at[0],
             all->lists_functions
                 ? "the optimised code has no checks; symrange run --harden adds them"
                 : "no remarks on checks; was the plugin loaded, and optimisation on?");
  return all->records == all->empty_records ? EXIT_BAD_INPUT : EXIT_OK;
}

static int apply_demands(build *all, const strings *given) {
  strings names = {0};
  for (uint32_t i = 0; i < given->count; i++) {
    if (*given->at[i] != '@')
      SR_PUSH(&all->arena, names, given->at[i]);
    else if (read_demands(all, given->at[i] + 1, &names))
      return EXIT_BAD_INPUT;
  }
  return names.count ? judge_demands(all, &names) : EXIT_OK;
}

/* A filter that is misspelt would let anything through a gate. */
static void narrow(build *all, const filter *wanted) {
  all->filtered = apply_filter(all, wanted, &all->findings);
  if (all->filtered && !all->findings.count) cli_warn("report", "the filters leave no check");
  for (uint32_t i = 0; i < all->findings.count; i++)
    if (all->findings.at[i].source != SR_NONE)
      all->sources.at[all->findings.at[i].source].is_used = true;
}

static int write_report(const build *all, const request *asked) {
  const char *output = asked->output;
  if (output && (is_input(all, output) ||
                 (exists(output) && (is_record_name(last_name(output)) || is_source_name(output)))))
    return cli_error(output, "the output would overwrite an input");
  FILE *out = cli_open_output(output);
  if (!out) return EXIT_BAD_INPUT;
  switch (asked->format) {
  case HTML: write_page(out, all); break;
  case JSON: write_json(out, all, false); break;
  case SARIF: write_sarif(out, all); break;
  default: write_text(out, all, asked->top); break;
  }
  return cli_close_output(out, output);
}

static bool fails_gate(build *all, const char *option, unsigned count, const char *which) {
  if (count)
    cli_error(option, SR_JOIN(&all->arena, sr_int_text(&all->arena, count),
                              count == 1 ? " check is " : " checks are ", which));
  return count;
}

static int report(build *all, const request *asked) {
  if (!asked->paths.count) return cli_usage_error("report", "name a record or a directory");
  if (read_build(all, asked)) return EXIT_BAD_INPUT;
  locate_sources(all, asked->source_root);
  read_sources(all);
  for (uint32_t i = 0; i < all->findings.count; i++) classify(all, &all->findings.at[i]);
  if (all->findings.count) qsort(all->findings.at, all->findings.count, sizeof(finding), by_rank);
  if (asked->baseline && compare_with_baseline(all, asked->baseline, &asked->wanted))
    return EXIT_BAD_INPUT;
  narrow(all, &asked->wanted);
  if (apply_demands(all, &asked->demands)) return EXIT_BAD_INPUT;
  sum_up(all);
  if (write_report(all, asked) || all->bad_records) return EXIT_BAD_INPUT;
  bool fails = asked->fails_on_new && fails_gate(all, "--fail-on-new", all->new_checks, "new");
  fails |= fails_gate(all, "--no-checks-in", all->broken_demands, "kept in those loops");
  return fails ? EXIT_GATE : EXIT_OK;
}

int run_report(cli_arguments *arguments) {
  build all = {0};
  request asked = {0};
  int code = parse_request(&all.arena, arguments, &asked);
  if (code == EXIT_OK) code = report(&all, &asked);
  sr_arena_free(&all.arena);
  return code;
}
