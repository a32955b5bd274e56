#include "modules.h"

#include "cli.h"
#include "files.h"

#include <errno.h>
#include <llvm-c/Analysis.h>
#include <llvm-c/IRReader.h>
#include <llvm-c/Support.h>
#include <llvm-c/Transforms/PassBuilder.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

bool is_ir_name(const char *path) { return has_suffix(path, ".ll") || has_suffix(path, ".bc"); }

static bool is_source_name(const char *path) {
  static const char *const suffixes[] = {".c", ".cpp", ".cc", ".cxx", ".C", ".i", ".ii"};
  for (size_t i = 0; i < SR_COUNT(suffixes); i++)
    if (has_suffix(path, suffixes[i])) return true;
  return false;
}

/* The user's flags come after our defaults, so that they can override them. */
static const char **compiler_command(sr_arena *arena, const char *path, char *const *flags) {
  const char *chosen = getenv("SYMRANGE_CLANG");
  const char *before[] = {chosen && *chosen ? chosen : SYMRANGE_CLANG, "-g",
                          "-fno-discard-value-names", "-Xclang", "-disable-O0-optnone"};
  const char *after[] = {"-c", "-emit-llvm", "-o", "-", path, NULL};
  SR_VECTOR(const char *) words = {0};
  for (size_t i = 0; i < SR_COUNT(before); i++) SR_PUSH(arena, words, before[i]);
  for (; *flags; flags++) SR_PUSH(arena, words, *flags);
  for (size_t i = 0; i < SR_COUNT(after); i++) SR_PUSH(arena, words, after[i]);
  return words.at;
}

/* Runs a command and takes its standard output. Returns null, or what went wrong. */
static const char *capture(sr_arena *arena, const char **command, bytes *output) {
  int ends[2];
  if (pipe(ends)) return strerror(errno);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_addclose(&actions, ends[0]);
  pid_t child;
  int error = posix_spawnp(&child, command[0], &actions, NULL, (char *const *)command, environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  sr_text text = {.arena = arena};
  char buffer[BUFSIZ];
  for (ssize_t count; (count = read(ends[0], buffer, sizeof buffer)) > 0;)
    sr_text_add_bytes(&text, buffer, count);
  close(ends[0]);
  if (error)
    return SR_JOIN(arena, "cannot run ", command[0], ": ", strerror(error),
                   "; SYMRANGE_CLANG names another compiler");
  int status;
  if (waitpid(child, &status, 0) != child || status) return "it does not compile";
  output->at = sr_text_string(&text);
  output->size = text.chars.count;
  return NULL;
}

static const char *taken_message(sr_arena *arena, const char *what, char *message) {
  const char *text = SR_JOIN(arena, what, as_text(arena, message, strcspn(message, "\r\n")));
  LLVMDisposeMessage(message);
  return text;
}

static const char *parse(sr_arena *arena, LLVMContextRef context, const char *path, bytes content,
                         LLVMModuleRef *module) {
  /* Left to itself, the parser aborts on an invalid module that has debug info. */
  static const char *const options[] = {"symrange", "-disable-auto-upgrade-debug-info"};
  LLVMParseCommandLineOptions(SR_COUNT(options), options, "");
  if (!content.size) return "the file is empty";
  char *message = NULL;
  if (LLVMParseIRInContext(
          context, LLVMCreateMemoryBufferWithMemoryRangeCopy(content.at, content.size, path),
          module, &message))
    return taken_message(arena, "invalid IR: ", message);
  if (LLVMVerifyModule(*module, LLVMReturnStatusAction, &message))
    return taken_message(arena, "invalid IR: ", message);
  LLVMDisposeMessage(message);
  return NULL;
}

/* Local variables become SSA values, and nothing else is optimised. */
static void promote_variables(LLVMModuleRef module) {
  LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
  LLVMConsumeError(LLVMRunPasses(module, "function(sroa)", NULL, options));
  LLVMDisposePassBuilderOptions(options);
}

LLVMModuleRef load_module(LLVMContextRef context, const char *path, char *const *flags) {
  sr_arena arena = {0};
  bytes content = {"", 0};
  LLVMModuleRef module = NULL;
  const char *problem = read_file(&arena, path, &content);
  if (!problem && is_source_name(path))
    problem = capture(&arena, compiler_command(&arena, path, flags), &content);
  else if (!problem && !is_ir_name(path))
    problem = "not a .c, .cpp, .ll or .bc file";
  if (!problem)
    problem = parse(&arena, context, path, without_byte_order_mark(&arena, content), &module);
  if (problem)
    cli_error(path, problem);
  else if (is_source_name(path))
    promote_variables(module);
  if (problem && module) LLVMDisposeModule(module);
  sr_arena_free(&arena);
  return problem ? NULL : module;
}
