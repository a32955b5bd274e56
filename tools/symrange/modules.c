#include "modules.h"

#include "cli.h"
#include "process.h"

#include <llvm-c/Analysis.h>
#include <llvm-c/IRReader.h>
#include <llvm-c/Support.h>
#include <llvm-c/Transforms/PassBuilder.h>

bool is_ir_name(const char *path) { return has_suffix(path, ".ll") || has_suffix(path, ".bc"); }

/* The user's flags come after our defaults, so that they can override them. */
static const char *compile(sr_arena *arena, const char *path, char *const *flags, bytes *output) {
  strings command = {0};
  ADD_WORDS(arena, &command, chosen_clang(), "-g", "-fno-discard-value-names", "-Xclang",
            "-disable-O0-optnone");
  add_words(arena, &command, (const char *const *)flags);
  ADD_WORDS(arena, &command, "-c", "-emit-llvm", "-o", "-", path);
  int status = run_process(arena, command.at, output);
  if (status >= 0) return status ? "it does not compile" : NULL;
  return SR_JOIN(arena, "cannot run ", chosen_clang(), ": ", strerror(-status),
                 "; SYMRANGE_CLANG names another compiler");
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
    problem = compile(&arena, path, flags, &content);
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
