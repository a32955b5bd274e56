/* The source files that records name. */
#include "build.h"
#include "cli.h"
#include "glue.h"

#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

bool is_input(const build *all, const char *path) {
  return file_key(path) && sr_map_get(&all->seen_files, file_key(path)) != SR_NONE;
}

bool note_input(build *all, const char *path) {
  if (is_input(all, path)) return false;
  sr_map_put(&all->arena, &all->seen_files, file_key(path), 0);
  return true;
}

static sr_id find_or_add(build *all, const char *name, const char *directory) {
  sr_arena *arena = &all->arena;
  uint64_t spelling = sr_hash_text(sr_hash_text(1, name), directory);
  sr_id id = sr_map_get(&all->source_ids, spelling);
  if (id != SR_NONE) return id;
  /* One header may be reached by many paths. */
  char real[PATH_MAX];
  const char *path = sr_path_under(arena, directory, name);
  uint64_t key = sr_hash_text(0, realpath(path, real) ? real : path);
  id = sr_map_get(&all->source_ids, key);
  if (id == SR_NONE) {
    id = all->sources.count;
    SR_PUSH(arena, all->sources, (source){.name = SR_JOIN(arena, name), .directory = directory});
    sr_map_put(arena, &all->source_ids, key, id);
  }
  sr_map_put(arena, &all->source_ids, spelling, id);
  return id;
}

sr_id source_named(build *all, const char *name, const char *directory, edition seen) {
  sr_id id = find_or_add(all, name, directory);
  source *file = &all->sources.at[id];
  for (uint32_t i = 0; i < file->editions.count; i++)
    if (!strcmp(file->editions.at[i].md5, seen.md5)) return id;
  SR_PUSH(&all->arena, file->editions, (edition){SR_JOIN(&all->arena, seen.md5), seen.record});
  return id;
}

/* A tree may have moved since it was built, so this also tries each tail of the path under the
 * root, and the directories above the record. */
static const char *locate(sr_arena *arena, const source *file, const char *root) {
  const char *built = sr_path_under(arena, file->directory, file->name);
  for (const char *tail = built; root && *tail; tail += strcspn(tail, "/")) {
    tail += strspn(tail, "/");
    if (*tail && exists(sr_path_under(arena, root, tail))) return sr_path_under(arena, root, tail);
  }
  if (exists(built)) return built;
  char above[PATH_MAX];
  if (!realpath(file->editions.at[0].record, above)) return built;
  for (char *slash; (slash = strrchr(above, '/'));) {
    *slash = '\0';
    if (exists(sr_path_under(arena, above, file->name)))
      return sr_path_under(arena, above, file->name);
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
    uint64_t key = sr_hash_text(0, all->sources.at[i].name);
    sr_map_put(&all->arena, &uses, key, sr_map_get(&uses, key) + 1);
  }
  for (uint32_t i = 0; i < all->sources.count; i++) {
    source *file = &all->sources.at[i];
    bool is_shared = sr_map_get(&uses, sr_hash_text(0, file->name));
    const char *title =
        is_shared ? sr_path_under(&all->arena, file->directory, file->name) : file->name;
    file->title = as_text(&all->arena, title, strlen(title));
  }
}

static void place(sr_arena *arena, source *file, const char *root) {
  char real[PATH_MAX];
  file->location = locate(arena, file, root);
  if (realpath(file->location, real)) file->location = SR_JOIN(arena, real);
  const char *near = path_from_here(arena, file->location);
  file->path = near ? as_text(arena, near, strlen(near)) : file->title;
  file->is_dependency = is_dependency_path(near ? near : file->location);
}

void locate_sources(build *all, const char *root) {
  give_titles(all);
  for (uint32_t i = 0; i < all->sources.count; i++) {
    place(&all->arena, &all->sources.at[i], root);
    note_input(all, all->sources.at[i].location);
  }
  for (uint32_t i = 0; i < all->findings.count; i++) {
    finding *found = &all->findings.at[i];
    if (found->source == SR_NONE) continue;
    found->file = all->sources.at[found->source].title;
    found->path = all->sources.at[found->source].path;
  }
}

static bool is_newer(const char *path, const char *other) {
  struct stat first;
  struct stat second;
  return !stat(path, &first) && !stat(other, &second) && first.st_mtime > second.st_mtime;
}

/* The record that was made from another text of the source, or null. Without a checksum there is
 * only the time, which a copy or a checkout changes too, so that is worth no more than a warning.
 */
static const char *outdated_record(sr_arena *arena, const source *file, bytes content) {
  char md5[MD5_DIGITS + 1];
  md5_in_hex(content.at, content.size, md5);
  bool is_confirmed = false;
  for (uint32_t i = 0; i < file->editions.count; i++) {
    const edition *seen = &file->editions.at[i];
    if (*seen->md5 && strcmp(seen->md5, md5) != 0) return seen->record;
    is_confirmed |= *seen->md5 != '\0';
  }
  const char *record = file->editions.at[0].record;
  if (!is_confirmed && is_newer(file->location, record))
    cli_warn(file->path,
             SR_JOIN(arena, "it is newer than ", record, ", so its lines may be wrong"));
  return NULL;
}

static void hide(source *file, const char *problem, const char *advice, sr_arena *arena) {
  file->problem = SR_JOIN(arena, problem);
  file->lines.count = 0;
  cli_warn(file->path, SR_JOIN(arena, "the source is not shown: ", problem, advice));
}

static void read_source(sr_arena *arena, sr_arena *scratch, source *file) {
  bytes content;
  const char *problem = read_file(scratch, file->location, &content);
  const char *record = problem ? NULL : outdated_record(scratch, file, content);
  if (problem && file->is_dependency) { /* Rust's library comes without its sources */
    file->problem = SR_JOIN(arena, problem);
  } else if (problem) {
    hide(file, problem, "; try --source-root", arena);
  } else if (record) {
    hide(file, "it has changed since it was compiled",
         SR_JOIN(scratch, "; build again, or delete ", record), arena);
  } else {
    content = without_byte_order_mark(scratch, content);
    if (!is_utf8(content)) cli_warn(file->path, "it is not UTF-8, so it is shown as Latin-1");
    split_lines(arena, scratch, file, content);
  }
}

void read_sources(build *all) {
  for (uint32_t i = 0; i < all->sources.count; i++) {
    sr_arena scratch = {0};
    read_source(&all->arena, &scratch, &all->sources.at[i]);
    sr_arena_free(&scratch);
  }
  for (uint32_t i = 0; i < all->findings.count; i++) {
    const finding *found = &all->findings.at[i];
    source *file = found->source == SR_NONE ? NULL : &all->sources.at[found->source];
    if (file && !file->problem && found->line > file->lines.count)
      hide(file, "it is shorter than when it was compiled", "", &all->arena);
  }
  for (uint32_t i = 0; i < all->findings.count; i++) {
    finding *found = &all->findings.at[i];
    const source *file = found->source == SR_NONE ? NULL : &all->sources.at[found->source];
    if (file && found->line - 1 < file->lines.count) found->text = file->lines.at[found->line - 1];
  }
}
