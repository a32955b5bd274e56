/* The report as text. */
#include "build.h"
#include "cli.h"

#include <inttypes.h>

static const char *plural(unsigned count) { return count == 1 ? "" : "s"; }

static void write_check(FILE *out, const build *all, const finding *found) {
  cli_print(out, "\n");
  if (found->path) cli_print(out, "%s:%u:%u: ", found->path, found->line, found->column);
  cli_print(out, "in ");
  if (found->inlined_from) cli_print(out, "%s, inlined into ", found->inlined_from);
  cli_print(out, "%s, loop depth %u", found->function, found->loop_depth);
  if (all->has_hotness) cli_print(out, ", hotness %" PRIu64, found->hotness);
  if (found->demand) cli_print(out, ", against --no-checks-in %s", found->demand);
  if (found->text) cli_print(out, "\n  | %s", found->text + strspn(found->text, " \t"));
  cli_print(out, "\n  %s\n", found->message);
}

static void write_tallies(FILE *out, const char *by, const tallies *list) {
  cli_print(out, "\nKept, by %s:\n", by);
  for (uint32_t i = 0; i < list->count; i++)
    cli_print(out, "%7u  %s\n", list->at[i].count, list->at[i].name);
}

static void write_rest(FILE *out, unsigned count, unsigned long top) {
  if (top && count > top) cli_print(out, "\n%lu more; --top 0 lists all\n", count - top);
}

static void write_ranking(FILE *out, const build *all, unsigned long top) {
  static const char *const headings[GROUPS] = {[OWN] = "Kept",
                                               [ERROR_PATH] =
                                                   "Kept throws, allocation failures and exits",
                                               [DEPENDENCY] = "Kept in dependencies"};
  write_tallies(out, "kind", &all->kinds);
  write_tallies(out, "cause", &all->causes);
  for (unsigned i = 0; i < all->totals[KEPT] && (!top || i < top); i++) {
    const finding *found = &all->findings.at[i];
    if (!i || found->group != found[-1].group)
      cli_print(out, "\n%s, by %s:\n", headings[found->group],
                all->has_hotness ? "hotness" : "loop depth");
    write_check(out, all, found);
  }
  write_rest(out, all->totals[KEPT], top);
}

static bool is_new(const finding *found) { return found->is_new; }
static bool is_demanded(const finding *found) { return found->demand; }

/* `is_wanted` may be null, for all. */
static void write_section(FILE *out, const build *all, const char *heading,
                          const finding_list *list, bool (*is_wanted)(const finding *),
                          unsigned long top) {
  unsigned count = 0;
  for (uint32_t i = 0; i < list->count; i++) {
    if (is_wanted && !is_wanted(&list->at[i])) continue;
    if (!count++) cli_print(out, "\n%s:\n", heading);
    if (!top || count <= top) write_check(out, all, &list->at[i]);
  }
  write_rest(out, count, top);
}

void write_text(FILE *out, const build *all, unsigned long top) {
  unsigned checks = all->findings.count - all->totals[NOTE];
  cli_print(out, "%u check%s in %u record%s: %u removed, %u moved, %u kept\n", checks,
            plural(checks), all->records, plural(all->records), all->totals[REMOVED],
            all->totals[MOVED], all->totals[KEPT]);
  if (all->filtered) cli_print(out, "The filters leave out %u more\n", all->filtered);
  if (all->has_baseline)
    cli_print(out, "Against the baseline: %u new, %u gone\n", all->new_checks, all->gone.count);
  if (all->has_demands)
    cli_print(out, "In the loops of the named functions: %u kept\n", all->broken_demands);
  write_section(out, all, "In named functions", &all->findings, is_demanded, top);
  write_section(out, all, "New", &all->findings, is_new, top);
  write_section(out, all, "Gone", &all->gone, NULL, top);
  if (all->totals[KEPT] && !all->has_baseline && !all->has_demands) write_ranking(out, all, top);
}
