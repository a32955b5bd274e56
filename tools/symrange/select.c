/* Which checks matter first: their kinds and groups, and the user's filters. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): FNM_LEADING_DIR */
#include "build.h"

#include <fnmatch.h>

const char *const kind_names[] = {"index",     "overflow", "null",    "alignment", "division",
                                  "shift",     "bounds",   "fortify", "throw",     "allocation",
                                  "assertion", "other",    NULL};
const char *const group_names[GROUPS] = {"own", "error-path", "dependency"};

/* A record of version 1 has no kind, and only the function that a failed check calls. */
static const char *kind_of_failure(const char *failure) {
  static const char *const clues[][2] = {{"length_error", "allocation"},
                                         {"bad_alloc", "allocation"},
                                         {"bad_array_new", "allocation"},
                                         {"capacity_overflow", "allocation"},
                                         {"alloc_error", "allocation"},
                                         {"raw_vec", "allocation"},
                                         {"throw", "throw"},
                                         {"chk_fail", "fortify"},
                                         {"fortify_fail", "fortify"},
                                         {"shift_out", "shift"},
                                         {"shl_overflow", "shift"},
                                         {"shr_overflow", "shift"},
                                         {"div_overflow", "division"},
                                         {"rem_overflow", "division"},
                                         {"by_zero", "division"},
                                         {"local_out_of", "bounds"},
                                         {"pointer_overflow", "bounds"},
                                         {"bounds", "index"},
                                         {"slice_", "index"},
                                         {"overflow", "overflow"},
                                         {"align", "alignment"},
                                         {"null", "null"},
                                         {"assert", "assertion"},
                                         {"panic", "assertion"},
                                         {"_failed", "assertion"},
                                         {"verbose_abort", "assertion"}};
  for (size_t i = 0; i < SR_COUNT(clues); i++)
    if (strstr(failure, clues[i][0])) return clues[i][1];
  return "other";
}

/* By whole parts of the path, at any depth. A directory stands for all that is under it. */
static bool matches_parts(const char *pattern, const char *path) {
  for (const char *tail = path; tail; tail = strchr(tail, '/')) {
    tail += *tail == '/';
    if (!fnmatch(pattern, tail, FNM_LEADING_DIR)) return true;
  }
  return false;
}

bool is_dependency_path(const char *path) {
  static const char *const roots[] = {"/usr/include/", "/usr/local/include/", "/usr/lib/",
                                      "/rustc/",       "/rust/deps/",         "/usr/src/rustc-"};
  static const char *const folders[] = {"include/c++",   "lib/rustlib", "registry/src",
                                        "git/checkouts", "vendor",      "third?party",
                                        "_deps",         "subprojects"};
  for (size_t i = 0; i < SR_COUNT(roots); i++)
    if (sr_starts_with(path, roots[i])) return true;
  for (size_t i = 0; i < SR_COUNT(folders); i++)
    if (matches_parts(folders[i], path)) return true;
  return false;
}

/* A throw, a failed allocation, or a call such as exit: a way out that the program means to have.
 */
static bool is_error_path(const finding *found) {
  const char *kind = found->fields[KIND];
  const char *failure = found->fields[FAILURE];
  if (!kind) return false;
  if (!strcmp(kind, "throw") || !strcmp(kind, "allocation")) return true;
  return !strcmp(kind, "other") && failure && !strstr(failure, "trap") &&
         !strstr(failure, "abort") && !strstr(failure, "san_");
}

void classify(const build *all, finding *found) {
  if (!found->fields[KIND] && (found->status == KEPT || found->status == MOVED))
    found->fields[KIND] = kind_of_failure(found->fields[FAILURE] ? found->fields[FAILURE] : "");
  if (found->source != SR_NONE && all->sources.at[found->source].is_dependency)
    found->group = DEPENDENCY;
  else
    found->group = is_error_path(found) ? ERROR_PATH : OWN;
}

static bool is_under_any(const build *all, const strings *patterns, const finding *found) {
  const char *whole =
      found->source == SR_NONE ? found->file : all->sources.at[found->source].location;
  for (uint32_t i = 0; found->path && i < patterns->count; i++) {
    const char *pattern = patterns->at[i];
    if (*pattern == '/' ? !fnmatch(pattern, whole, FNM_LEADING_DIR)
                        : matches_parts(pattern, found->path))
      return true;
  }
  return false;
}

static bool passes(const build *all, const filter *wanted, const finding *found) {
  bool has_kind = !wanted->kinds.count;
  for (uint32_t i = 0; found->fields[KIND] && i < wanted->kinds.count; i++)
    has_kind |= !strcmp(wanted->kinds.at[i], found->fields[KIND]);
  return has_kind && (!wanted->paths.count || is_under_any(all, &wanted->paths, found)) &&
         !is_under_any(all, &wanted->exclusions, found);
}

unsigned apply_filter(const build *all, const filter *wanted, finding_list *list) {
  unsigned dropped_checks = 0;
  uint32_t count = 0;
  for (uint32_t i = 0; i < list->count; i++)
    if (passes(all, wanted, &list->at[i]))
      list->at[count++] = list->at[i];
    else
      dropped_checks += list->at[i].status != NOTE;
  list->count = count;
  return dropped_checks;
}
