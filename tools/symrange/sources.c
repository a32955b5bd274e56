/* The source files that records name. */
#include "build.h"
#include "cli.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

sr_id source_named(build *all, const char *name, const char *directory, const char *record) {
  sr_arena *arena = &all->arena;
  uint64_t spelling = hash_text(hash_text(1, name), directory);
  sr_id id = sr_map_get(&all->source_ids, spelling);
  if (id != SR_NONE) return id;
  /* One header may be reached by many paths. */
  char real[PATH_MAX];
  const char *path = path_under(arena, directory, name);
  uint64_t key = hash_text(0, realpath(path, real) ? real : path);
  id = sr_map_get(&all->source_ids, key);
  if (id == SR_NONE) {
    id = all->sources.count;
    SR_PUSH(arena, all->sources,
            (source){.name = SR_JOIN(arena, name), .directory = directory, .record = record});
    sr_map_put(arena, &all->source_ids, key, id);
  }
  sr_map_put(arena, &all->source_ids, spelling, id);
  return id;
}

static bool exists(const char *path) { return !access(path, F_OK); }

/* A tree may have moved since it was built, so this also tries each tail of the path under the
 * root, and the directories above the record. */
static const char *locate(sr_arena *arena, const source *file, const char *root) {
  const char *built = path_under(arena, file->directory, file->name);
  for (const char *tail = built; root && *tail; tail += strcspn(tail, "/")) {
    tail += strspn(tail, "/");
    if (*tail && exists(path_under(arena, root, tail))) return path_under(arena, root, tail);
  }
  if (exists(built)) return built;
  char above[PATH_MAX];
  if (!realpath(file->record, above)) return built;
  for (char *slash; (slash = strrchr(above, '/'));) {
    *slash = '\0';
    if (exists(path_under(arena, above, file->name))) return path_under(arena, above, file->name);
  }
  return built;
}

/* A line ends at LF, CRLF or CR, as it does for Clang. */
static void split_lines(sr_arena *arena, sr_arena *scratch, source *file, bytes content) {
  for (size_t start = 0, end = 0; start < content.size; start = ++end) {
    while (end < content.size && content.at[end] != '\n' && content.at[end] != '\r') end++;
    SR_PUSH(arena, file->lines, SR_JOIN(arena, as_text(scratch, content.at + start, end - start)));
    end += content.at[end] == '\r' && content.at[end + 1] == '\n';
  }
}

static void give_titles(build *all) {
  sr_map uses = {0};
  for (uint32_t i = 0; i < all->sources.count; i++) {
    uint64_t key = hash_text(0, all->sources.at[i].name);
    sr_map_put(&all->arena, &uses, key, sr_map_get(&uses, key) + 1);
  }
  for (uint32_t i = 0; i < all->sources.count; i++) {
    source *file = &all->sources.at[i];
    bool is_shared = sr_map_get(&uses, hash_text(0, file->name));
    const char *title =
        is_shared ? path_under(&all->arena, file->directory, file->name) : file->name;
    file->title = as_text(&all->arena, title, strlen(title));
  }
}

void read_sources(build *all, const char *root) {
  give_titles(all);
  for (uint32_t i = 0; i < all->sources.count; i++) {
    source *file = &all->sources.at[i];
    sr_arena scratch = {0};
    bytes content;
    const char *problem = read_file(&scratch, locate(&scratch, file, root), &content);
    if (problem) {
      file->problem = SR_JOIN(&all->arena, problem);
      cli_warn(file->title,
               SR_JOIN(&scratch, "the source is not shown: ", problem, "; try --source-root"));
    } else {
      content = without_byte_order_mark(&scratch, content);
      if (!is_utf8(content)) cli_warn(file->title, "it is not UTF-8, so it is shown as Latin-1");
      split_lines(&all->arena, &scratch, file, content);
    }
    sr_arena_free(&scratch);
  }
  for (uint32_t i = 0; i < all->findings.count; i++) {
    const finding *found = &all->findings.at[i];
    source *file = found->source == SR_NONE ? NULL : &all->sources.at[found->source];
    if (!file || file->problem || found->line <= file->lines.count) continue;
    file->problem = "it is shorter than when it was compiled";
    file->lines.count = 0;
    cli_warn(file->title, SR_JOIN(&all->arena, "the source is not shown: ", file->problem));
  }
}

const char *source_line(const build *all, const finding *found) {
  if (found->source == SR_NONE) return NULL;
  const source *file = &all->sources.at[found->source];
  return found->line - 1 < file->lines.count ? file->lines.at[found->line - 1] : NULL;
}
