/* symrange ranges: what the analysis knows of each function in a file. */
#include "cli.h"
#include "files.h"
#include "modules.h"

#include "report/printer.h"
#include "support/limits.h"

typedef struct {
  const char *path, *function, *output;
  char *const *flags;
  bool counts, dot;
} request;

/* By its symbol, or as the source names it, with or without its parameters. */
static bool is_wanted(sr_arena *arena, LLVMValueRef function, const char *wanted) {
  if (LLVMIsDeclaration(function) || !wanted) return !LLVMIsDeclaration(function);
  const char *symbol = sr_own_name(arena, function);
  const char *plain = with_plain_names(arena, symbol);
  size_t length = strlen(wanted);
  return !strcmp(symbol, wanted) ||
         (!strncmp(plain, wanted, length) && (!plain[length] || plain[length] == '('));
}

static void print_counts(FILE *out, sr_use_counts counts, const char *name) {
  cli_print(out, "%7u %7u %9u %7u  %s\n", counts.exact, counts.bounded, counts.half_open,
            counts.total, name);
}

static void show(FILE *out, const request *asked, LLVMValueRef function, sr_use_counts *sum) {
  sr_analysis *analysis = sr_analysis_new(function, SR_DEFAULT_BUDGET);
  sr_arena *arena = &analysis->arena;
  const char *name = with_plain_names(arena, sr_own_name(arena, function));
  sr_text text = {.arena = arena};
  if (asked->counts) {
    sr_use_counts own = sr_count_uses(analysis);
    print_counts(out, own, as_text(arena, name, strlen(name)));
    *sum = (sr_use_counts){sum->exact + own.exact, sum->bounded + own.bounded,
                           sum->half_open + own.half_open, sum->total + own.total};
  } else {
    (asked->dot ? sr_draw_essa : sr_print_ranges)(&text, analysis);
    cli_print(out, "%s", sr_text_string(&text));
  }
  if (analysis->out_of_budget)
    cli_warn(name, "the step budget ran out, so some ranges are wider than they could be");
  sr_analysis_free(analysis);
}

static int show_module(sr_arena *arena, const request *asked, LLVMModuleRef module) {
  SR_VECTOR(LLVMValueRef) functions = {0};
  for (LLVMValueRef at = LLVMGetFirstFunction(module); at; at = LLVMGetNextFunction(at))
    if (is_wanted(arena, at, asked->function)) SR_PUSH(arena, functions, at);
  if (!functions.count)
    return cli_error(asked->path, SR_JOIN(arena, "it defines no function",
                                          asked->function ? " named " : NULL, asked->function));
  if (asked->output && file_key(asked->output) == file_key(asked->path))
    return cli_error(asked->output, "the output would overwrite an input");
  FILE *out = cli_open_output(asked->output);
  if (!out) return EXIT_BAD_INPUT;
  sr_use_counts sum = {0};
  if (asked->counts) cli_print(out, "  exact bounded half-open   total  function\n");
  for (uint32_t i = 0; i < functions.count; i++) show(out, asked, functions.at[i], &sum);
  if (asked->counts) print_counts(out, sum, "(all)");
  return cli_close_output(out, asked->output);
}

static int parse_request(cli_arguments *arguments, request *asked) {
  while (*arguments->next && !cli_flag(arguments, "--", NULL)) {
    if (cli_flag(arguments, "--counts", NULL))
      asked->counts = true;
    else if (cli_flag(arguments, "--dot", NULL))
      asked->dot = true;
    else if (**arguments->next != '-' && !asked->path)
      asked->path = *arguments->next++;
    else if (!cli_value(arguments, "--function", "-f", &asked->function) &&
             !cli_value(arguments, "--output", "-o", &asked->output))
      return cli_usage_error(*arguments->next, **arguments->next == '-'
                                                   ? "unknown option"
                                                   : "only one file can be given");
  }
  asked->flags = arguments->next;
  if (arguments->lacks_value) return EXIT_USAGE;
  if (!asked->path) return cli_usage_error("ranges", "name a file");
  if (asked->counts && asked->dot)
    return cli_usage_error("--dot", "it cannot be combined with --counts");
  if (*asked->flags && is_ir_name(asked->path))
    return cli_usage_error(*asked->flags, "IR takes no compiler flags");
  return EXIT_OK;
}

int run_ranges(cli_arguments *arguments) {
  request asked = {0};
  int code = parse_request(arguments, &asked);
  if (code != EXIT_OK) return code;
  sr_arena arena = {0};
  LLVMContextRef context = LLVMContextCreate();
  LLVMModuleRef module = load_module(context, asked.path, asked.flags);
  code = module ? show_module(&arena, &asked, module) : EXIT_BAD_INPUT;
  if (module) LLVMDisposeModule(module);
  LLVMContextDispose(context);
  sr_arena_free(&arena);
  return code;
}
