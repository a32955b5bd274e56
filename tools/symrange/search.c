/* Finding the records of a build, and noticing those that are missing. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): memmem */
#include "build.h"
#include "cli.h"
#include "run.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

/* Clang and rustc put `.opt.` in the name. lld 22 has `-opt.ld.`, and ThinLTO adds `.thin.N`. */
bool is_record_name(const char *name) {
  return (strstr(name, ".opt.") || strstr(name, "-opt.ld.")) &&
         (has_suffix(name, ".yaml") || has_suffix(name, ".bitstream"));
}

static bool has_record(sr_arena *arena, const char *object) {
  const char *stem = sr_copy_bytes(arena, object, strlen(object) - strlen(".o"));
  return exists(SR_JOIN(arena, object, RECORD_SUFFIX)) ||
         exists(SR_JOIN(arena, stem, ".opt.yaml")) ||
         exists(SR_JOIN(arena, stem, ".opt.bitstream"));
}

/* Clang signs its objects. Assemblers and other compilers write no records anyway. */
static bool is_from_clang(sr_arena *arena, const char *object) {
  static const char signature[] = "clang version";
  static const char bitcode[] = "BC\xc0\xde";
  bytes content;
  return !read_file(arena, object, &content) &&
         (sr_starts_with(content.at, bitcode) ||
          memmem(content.at, content.size, signature, sizeof signature - 1));
}

static void check_object(build *all, const char *path) {
  sr_arena scratch = {0};
  if (!has_record(&scratch, path) && is_from_clang(&scratch, path))
    add_file(&all->unrecorded_objects, path);
  sr_arena_free(&scratch);
}

static void read_directory(build *all, const char *directory);

static void read_path(build *all, const char *path, bool is_named) {
  struct stat file;
  if (stat(path, &file)) {
    all->bad_records += cli_error(path, strerror(errno));
  } else if (note_input(all, path)) {
    if (S_ISDIR(file.st_mode))
      read_directory(all, path);
    else if (!read_record(all, path) && is_named) /* in a build, many files get no remarks */
      add_file(&all->named_empties, path);
  }
}

/* Links to directories are not followed, so the system's limit on a path bounds the recursion. */
static void read_directory(build *all, const char *directory) {
  /* The other folders of `symrange run` hold the records of builds with other settings. */
  const char *current = sr_path_under(&all->arena, directory, CURRENT_LINK);
  if (exists(current) && is_run_folder(directory)) {
    read_path(all, current, false);
    return;
  }
  struct dirent **entries;
  int count = scandir(directory, &entries, NULL, alphasort);
  if (count < 0) {
    all->bad_records += cli_error(directory, strerror(errno));
    return;
  }
  for (int i = 0; i < count; i++) {
    const char *name = entries[i]->d_name;
    const char *path = sr_path_under(&all->arena, directory, name);
    struct stat file;
    bool descends = strcmp(name, ".") != 0 && strcmp(name, "..") != 0 && !lstat(path, &file) &&
                    S_ISDIR(file.st_mode);
    if (descends || is_record_name(name))
      read_path(all, path, false);
    else if (has_suffix(name, ".o"))
      check_object(all, path);
    free(entries[i]);
  }
  free(entries);
}

void read_records(build *all, const char *path) { read_path(all, path, true); }
