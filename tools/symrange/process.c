#include "process.h"

#include "cli.h"

#include <errno.h>
#include <limits.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { EXIT_BY_SIGNAL = 128 };

static bytes read_to_end(sr_arena *arena, int descriptor) {
  sr_text text = {.arena = arena};
  char buffer[BUFSIZ];
  for (ssize_t count; (count = read(descriptor, buffer, sizeof buffer)) > 0;)
    sr_text_add_bytes(&text, buffer, count);
  const char *all = sr_text_string(&text);
  return (bytes){all, text.chars.count};
}

int run_process(sr_arena *arena, const char *const *command, bytes *output) {
  int ends[2] = {0};
  if (output && pipe(ends)) return -errno;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (output) {
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addclose(&actions, ends[0]);
  }
  pid_t child;
  int error = posix_spawnp(&child, command[0], &actions, NULL, (char *const *)command, environ);
  posix_spawn_file_actions_destroy(&actions);
  if (output) {
    close(ends[1]);
    *output = read_to_end(arena, ends[0]);
    close(ends[0]);
  }
  if (error) return -error;
  int status;
  if (waitpid(child, &status, 0) != child) return -errno;
  return WIFSIGNALED(status) ? EXIT_BY_SIGNAL + WTERMSIG(status) : WEXITSTATUS(status);
}

int become(const char *const *command) {
  execvp(command[0], (char *const *)command);
  cli_error(command[0], strerror(errno));
  return EXIT_CANNOT_RUN;
}

void add_words(sr_arena *arena, strings *command, const char *const *words) {
  for (; *words; words++) SR_PUSH(arena, *command, *words);
  SR_PUSH(arena, *command, NULL);
  command->count--;
}

const char *variable_or(const char *name, const char *otherwise) {
  const char *value = getenv(name);
  return value && *value ? value : otherwise;
}

const char *chosen_clang(void) { return variable_or("SYMRANGE_CLANG", SYMRANGE_LLVM_BIN "/clang"); }

const char *absolute_path(sr_arena *arena, const char *path) {
  char here[PATH_MAX];
  return *path != '/' && getcwd(here, sizeof here) ? SR_JOIN(arena, here, "/", path) : path;
}

const char *own_path(sr_arena *arena) {
  static const char self[] = "/proc/self/exe";
  char path[PATH_MAX];
  if (realpath(self, path)) return SR_JOIN(arena, path);
  cli_error(self, strerror(errno));
  return NULL;
}

/* The build tree and an installed prefix both keep it at a fixed place from the executable. */
const char *plugin_path(sr_arena *arena) {
  static const char *const places[] = {SYMRANGE_INSTALLED_LIBRARIES, "../lib"};
  const char *self = own_path(arena);
  if (!self) return NULL;
  const char *directory = sr_copy_bytes(arena, self, last_name(self) - self);
  char path[PATH_MAX];
  for (size_t i = 0; i < SR_COUNT(places); i++)
    if (realpath(SR_JOIN(arena, directory, places[i], "/SymRange.so"), path))
      return SR_JOIN(arena, path);
  cli_error(SR_JOIN(arena, directory, places[0], "/SymRange.so"), "the plugin is not there");
  return NULL;
}
