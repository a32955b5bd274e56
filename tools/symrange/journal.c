/* The stand-ins note each step in one file, and the run sums it up when the build has ended. An
 * entry is four strings, each ended by a zero byte: the event, then the step's files. */
#include "run.h"

#include <fcntl.h>
#include <unistd.h>

void note_event(sr_arena *arena, event what, step_files files) {
  const char *journal = variable_or(JOURNAL_VARIABLE, NULL);
  int descriptor = journal ? open(journal, O_WRONLY | O_APPEND) : -1;
  if (descriptor < 0) return; /* the build runs outside `symrange run` */
  const char *paths[] = {files.source, files.output, files.record};
  sr_text entry = {.arena = arena};
  sr_text_add_bytes(&entry, (char[]){(char)('0' + what), '\0'}, 2);
  for (size_t i = 0; i < SR_COUNT(paths); i++) {
    const char *path = *paths[i] ? absolute_path(arena, paths[i]) : "";
    sr_text_add_bytes(&entry, path, strlen(path) + 1);
  }
  if (write(descriptor, entry.chars.at, entry.chars.count) < 0)
    cli_warn(journal, "it cannot be written");
  close(descriptor);
}

static const char *take_string(bytes *rest) {
  const char *text = rest->at;
  size_t size = strlen(text) + (strlen(text) < rest->size);
  *rest = (bytes){text + size, rest->size - size};
  return text;
}

/* The deepest directory that holds both a directory, which ends in a slash, and a path. */
static const char *common_directory(sr_arena *arena, const char *directory, const char *path) {
  size_t size = 0;
  for (size_t i = 0; directory[i] && directory[i] == path[i]; i++)
    if (path[i] == '/') size = i + 1;
  return directory[size] ? sr_copy_bytes(arena, directory, size) : directory;
}

static const char *counted(sr_arena *arena, unsigned count, const char *noun) {
  return SR_JOIN(arena, sr_int_text(arena, count), " ", noun, count == 1 ? "" : "s");
}

static void speak(sr_arena *arena, const unsigned counts[EVENTS], const char *directory) {
  if (counts[CHANGED_LINKER])
    cli_warn("run", "the build chose another linker, but with LTO the plugin needs lld, so lld "
                    "was used");
  if (counts[OPTIMISED] || counts[LINKED])
    cli_print(stderr, "symrange: the plugin ran in %s%s%s; see symrange report %s\n",
              counted(arena, counts[OPTIMISED], "compile"), counts[LINKED] ? " and " : "",
              counts[LINKED] ? counted(arena, counts[LINKED], "link") : "", directory);
  else if (counts[UNOPTIMISED])
    cli_warn("run", "nothing was optimised, so the plugin did nothing; ask for -O2, "
                    "-DCMAKE_BUILD_TYPE=Release, --buildtype=release or --release");
  else if (counts[PROBED])
    cli_print(stderr, "symrange: only tests of the compiler were compiled; now build with "
                      "symrange run too\n");
  else
    cli_warn("run", "nothing was compiled. If the build is up to date, clean it first. If it was "
                    "configured with another compiler, configure a new folder with symrange run");
}

void sum_up_journal(sr_arena *arena, const char *journal) {
  unsigned counts[EVENTS] = {0};
  const char *here = absolute_path(arena, "");
  const char *directory = here;
  bytes rest = {"", 0};
  read_file(arena, journal, &rest);
  while (rest.size) {
    unsigned what = *take_string(&rest) - '0';
    step_files files;
    files.source = take_string(&rest);
    files.output = take_string(&rest);
    files.record = take_string(&rest);
    /* A script of the project's own tried the compiler, and has tidied up all but our record. */
    if (*files.source && !exists(files.source) && !exists(files.output)) {
      if (has_suffix(files.record, RECORD_SUFFIX)) unlink(files.record);
      what = PROBED;
    } else if (*files.record) {
      directory = common_directory(arena, directory, files.record);
    }
    if (what < EVENTS) counts[what]++;
  }
  speak(arena, counts, directory == here ? "." : directory);
}
