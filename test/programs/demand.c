/* Blume and Eigenmann's measure of being on demand: the ranges that one query computes from a cold
 * cache. A query asks for all the bounds of one integer version. It is a control query if that is a
 * sigma, and else a data query. See docs/ranges.md. */
#include "analysis/ranges/ranges.h"
#include "analysis/ranges/symbolic.h"
#include "report/printer.h"
#include "support/limits.h"

#include <llvm-c/IRReader.h>
#include <stdio.h>
#include <time.h>

/* The output keeps the paper's label for provisional ranges. */
enum { CONTROL, DATA, PROVISIONAL, CONSTANT, KINDS };

/* A larger function has only every so-manyth version asked cold, and each stands for that many. */
enum { SAMPLE = 200 };

typedef struct {
  uint64_t queries, sum[KINDS];
  uint32_t most[KINDS];
  double seconds, longest;
} tally;

typedef struct {
  enum { SUM_UP, LIST, DRAW } mode;
  tally by_query[2]; /* CONTROL or DATA */
  uint64_t functions;
  double all_seconds;
} survey;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static bool is_asked(const sr_analysis *analysis, sr_id version) {
  const sr_node *node = sr_node_at(analysis->graph, sr_version_node(analysis->essa, version));
  const sr_sigma *sigma = sr_sigma_of(analysis->essa, version);
  if (node->is_float || node->is_pointer || node->width == 1 || !node->value) return false;
  return sigma ? sigma->kind != SR_SIGMA_MENTION : node->operand_count > 0;
}

static void ask(sr_analysis *analysis, sr_id version) {
  for (unsigned reading = SR_UNSIGNED; reading <= SR_SIGNED; reading++)
    for (sr_side side = SR_UPPER; side <= SR_LOWER; side++)
      sr_symbolic_bound(analysis, version, reading, side);
}

/* `blank` has the graph and the sigmas, and no ranges. */
static void ask_cold(survey *all, const sr_analysis *blank, sr_id version, uint64_t weight) {
  sr_analysis cold = *blank;
  cold.arena = cold.scratch = (sr_arena){0};
  double start = now();
  ask(&cold, version);
  double seconds = now() - start;
  sr_range_counts made = sr_symbolic_counts(&cold);
  uint32_t counts[KINDS] = {made.control, made.data, made.provisional};
  for (sr_id other = 0; other < sr_version_count(cold.essa); other++)
    counts[CONSTANT] += sr_range_is_computed(&cold, other);
  bool is_sigma = sr_sigma_of(cold.essa, version);
  tally *own = &all->by_query[is_sigma ? CONTROL : DATA];
  own->queries += weight;
  own->seconds += (double)weight * seconds;
  if (seconds > own->longest) own->longest = seconds;
  for (unsigned kind = 0; kind < KINDS; kind++) {
    own->sum[kind] += weight * counts[kind];
    if (counts[kind] > own->most[kind]) own->most[kind] = counts[kind];
  }
  size_t length;
  LLVMValueRef value = sr_node_at(cold.graph, sr_version_node(cold.essa, version))->value;
  if (all->mode == LIST)
    printf("%s%s: control %u, data %u, poisoned %u, constant %u\n", is_sigma ? "sigma " : "",
           LLVMGetValueName2(value, &length), counts[CONTROL], counts[DATA], counts[PROVISIONAL],
           counts[CONSTANT]);
  sr_arena_free(&cold.arena);
  sr_arena_free(&cold.scratch);
}

static void survey_function(survey *all, sr_analysis *analysis) {
  const sr_analysis blank = *analysis;
  uint32_t count = sr_version_count(analysis->essa);
  uint32_t stride = count / SAMPLE + 1, met = 0;
  for (sr_id version = 0; version < count; version++)
    if (is_asked(analysis, version) && met++ % stride == 0) ask_cold(all, &blank, version, stride);
  double start = now();
  for (sr_id version = 0; version < count; version++)
    if (is_asked(analysis, version)) ask(analysis, version);
  all->all_seconds += now() - start;
  all->functions++;
}

static void draw(sr_analysis *analysis) {
  sr_text text = {.arena = &analysis->arena};
  sr_draw_essa(&text, analysis);
  (void)fputs(sr_text_string(&text), stdout);
}

static bool survey_file(survey *all, const char *path) {
  LLVMContextRef context = LLVMContextCreate();
  LLVMMemoryBufferRef buffer;
  LLVMModuleRef module = NULL;
  char *error = NULL;
  if (LLVMCreateMemoryBufferWithContentsOfFile(path, &buffer, &error) ||
      LLVMParseIRInContext(context, buffer, &module, &error))
    (void)fprintf(stderr, "%s: %s\n", path, error);
  for (LLVMValueRef at = module ? LLVMGetFirstFunction(module) : NULL; at;
       at = LLVMGetNextFunction(at)) {
    if (LLVMIsDeclaration(at)) continue;
    sr_analysis *analysis = sr_analysis_new(at, SR_DEFAULT_BUDGET);
    if (all->mode == DRAW)
      draw(analysis);
    else
      survey_function(all, analysis);
    sr_analysis_free(analysis);
  }
  LLVMDisposeMessage(error);
  LLVMContextDispose(context);
  return module;
}

static void sum_up(const survey *all) {
  static const char *const kinds[KINDS] = {"control", "data", "poisoned", "constant"};
  printf("%-8s %8s", "query", "count");
  for (unsigned kind = 0; kind < KINDS; kind++) printf(" %9s %5s", kinds[kind], "max");
  printf(" %9s %7s\n", "us", "max");
  for (unsigned query = CONTROL; query <= DATA; query++) {
    const tally *own = &all->by_query[query];
    double queries = own->queries ? (double)own->queries : 1;
    printf("%-8s %8.0f", kinds[query], (double)own->queries);
    for (unsigned kind = 0; kind < KINDS; kind++)
      printf(" %9.1f %5u", (double)own->sum[kind] / queries, own->most[kind]);
    printf(" %9.0f %7.0f\n", 1e6 * own->seconds / queries, 1e6 * own->longest);
  }
  printf("all ranges of %.0f functions: %.1f ms\n", (double)all->functions, 1e3 * all->all_seconds);
}

int main(int argc, char **argv) {
  survey all = {.mode = SUM_UP};
  if (argc > 1 && !strcmp(argv[1], "--list")) all.mode = LIST;
  if (argc > 1 && !strcmp(argv[1], "--dot")) all.mode = DRAW;
  int first = all.mode == SUM_UP ? 1 : 2;
  if (first >= argc) {
    (void)fprintf(stderr, "usage: %s [--list | --dot] FILE.ll...\n", argv[0]);
    return 2;
  }
  for (int i = first; i < argc; i++)
    if (!survey_file(&all, argv[i])) return 1;
  if (all.mode == SUM_UP) sum_up(&all);
  return 0;
}
