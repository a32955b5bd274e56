/* `symrange verify`: the command line, the search for files, and the threads. */
#include "../cli.h"
#include "batch.h"

#include <ctype.h>
#include <errno.h>
#include <fts.h>
#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

enum { DEFAULT_STEPS = 300000, MOST_STEPS = 2000000000, MOST_THREADS = 1024 };

typedef struct {
  sr_arena arena; /* under `lock` once the threads run, as are `next` and `done` */
  batch all;
  solver by;
  cache seen;
  pthread_mutex_t lock;
  uint32_t next, done;
  bool shows_progress;
} verifier;

typedef struct {
  SR_VECTOR(char *) paths;
  const char *format, *output, *cache, *steps, *threads;
  bool is_strict, lists_all, forgets;
} request;

static int by_name(const FTSENT **a, const FTSENT **b) {
  return strcmp((*a)->fts_name, (*b)->fts_name);
}

/* A file that is named is read whatever it is called. */
static void find_files(verifier *own, char *path) {
  FTS *walk = fts_open((char *[]){path, NULL}, FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR, by_name);
  if (!walk) SR_PUSH(&own->arena, own->all.jobs, (job){.path = path, .problem = strerror(errno)});
  for (FTSENT *at; walk && (at = fts_read(walk));) {
    bool fails = at->fts_info == FTS_DNR || at->fts_info == FTS_ERR || at->fts_info == FTS_NS;
    bool is_directory = at->fts_info == FTS_D || at->fts_info == FTS_DP;
    if (fails || (!is_directory && (!at->fts_level || has_suffix(at->fts_name, ".cert"))))
      SR_PUSH(&own->arena, own->all.jobs,
              (job){.path = SR_JOIN(&own->arena, at->fts_path),
                    .problem = fails ? strerror(at->fts_errno) : NULL});
  }
  if (walk) (void)fts_close(walk);
}

static void do_job(const verifier *own, sr_arena *arena, job *next) {
  bytes content;
  if (!next->problem) next->problem = read_file(arena, next->path, &content);
  if (next->problem) return;
  const char *entry = entry_for(arena, &own->seen, content);
  next->is_recalled = recall(arena, entry, &next->results);
  if (next->is_recalled) return;
  next->problem = judge_file(arena, &own->by, content.at, content.size, &next->results);
  if (!next->problem) remember(arena, entry, &next->results);
}

static const char *kept_text(verifier *own, const char *text) {
  return as_text(&own->arena, text, strlen(text));
}

/* Copies a job out of its thread's arena. */
static void keep(verifier *own, job *to, job done) {
  to->problem = done.problem ? kept_text(own, done.problem) : NULL;
  own->all.unreadable += done.problem != NULL;
  own->all.recalled += done.is_recalled;
  for (uint32_t i = 0; i < done.results.count; i++) {
    result kept = done.results.at[i];
    kept.fields[FUNCTION] = with_plain_names(&own->arena, kept.fields[FUNCTION]);
    for (unsigned j = 0; j < RESULT_FIELDS; j++) kept.fields[j] = kept_text(own, kept.fields[j]);
    SR_PUSH(&own->arena, to->results, kept);
    own->all.totals[kept.verdict]++;
  }
  if (own->shows_progress)
    cli_print(stderr, "\r\033[K%u of %u files, %u undecided, %u refuted", ++own->done,
              own->all.jobs.count, own->all.totals[UNDECIDED], own->all.totals[REFUTED]);
}

static void *work(void *context) {
  verifier *own = context;
  pthread_mutex_lock(&own->lock);
  while (own->next < own->all.jobs.count) {
    job *slot = &own->all.jobs.at[own->next++];
    job next = *slot;
    sr_arena arena = {0};
    pthread_mutex_unlock(&own->lock);
    do_job(own, &arena, &next);
    pthread_mutex_lock(&own->lock);
    keep(own, slot, next);
    sr_arena_free(&arena);
  }
  pthread_mutex_unlock(&own->lock);
  return NULL;
}

static void work_on_threads(verifier *own, unsigned long count) {
  pthread_t *threads = SR_NEW(&own->arena, pthread_t, count);
  unsigned started = 0;
  own->shows_progress = isatty(STDERR_FILENO);
  while (started + 1 < count && !pthread_create(&threads[started], NULL, work, own)) started++;
  work(own);
  while (started) pthread_join(threads[--started], NULL);
  if (own->shows_progress) cli_print(stderr, "\r\033[K");
}

static bool read_count(const char *text, unsigned long most, unsigned long *count) {
  if (!text) return true;
  char *end;
  *count = strtoul(text, &end, 10);
  if (isdigit((unsigned char)*text) && !*end && *count && *count <= most) return true;
  char problem[sizeof "expected a whole number from 1 to 18446744073709551615"];
  (void)snprintf(problem, sizeof problem, "expected a whole number from 1 to %lu", most);
  return !cli_usage_error(text, problem);
}

static int read_request(verifier *own, cli_arguments *arguments, request *asked) {
  while (*arguments->next)
    if (cli_flag(arguments, "--strict", NULL))
      asked->is_strict = true;
    else if (cli_flag(arguments, "--all", NULL))
      asked->lists_all = true;
    else if (cli_flag(arguments, "--no-cache", NULL))
      asked->forgets = true;
    else if (**arguments->next != '-')
      SR_PUSH(&own->arena, asked->paths, *arguments->next++);
    else if (!cli_value(arguments, "--format", NULL, &asked->format) &&
             !cli_value(arguments, "--output", "-o", &asked->output) &&
             !cli_value(arguments, "--cache", NULL, &asked->cache) &&
             !cli_value(arguments, "--solver", NULL, &own->by.program) &&
             !cli_value(arguments, "--steps", NULL, &asked->steps) &&
             !cli_value(arguments, "--jobs", "-j", &asked->threads))
      return cli_usage_error(*arguments->next, "unknown option");
  if (arguments->lacks_value) return EXIT_USAGE;
  if (strcmp(asked->format, "text") != 0 && strcmp(asked->format, "json") != 0)
    return cli_usage_error(asked->format, "the format is text or json");
  if (!asked->paths.count)
    return cli_usage_error("verify", "name a certificate or a directory of them");
  return EXIT_OK;
}

static int verify(verifier *own, cli_arguments *arguments) {
  request asked = {.format = "text"};
  cpu_set_t cores;
  unsigned long threads = sched_getaffinity(0, sizeof cores, &cores) ? 1 : CPU_COUNT(&cores);
  if (read_request(own, arguments, &asked) ||
      !read_count(asked.steps, MOST_STEPS, &own->by.steps) ||
      !read_count(asked.threads, MOST_THREADS, &threads))
    return EXIT_USAGE;
  const char *problem = find_solver(&own->arena, &own->by);
  if (problem) return cli_error(own->by.program, problem);
  for (uint32_t i = 0; i < asked.paths.count; i++) {
    uint32_t before = own->all.jobs.count;
    find_files(own, asked.paths.at[i]);
    if (own->all.jobs.count == before) cli_warn(asked.paths.at[i], "it holds no .cert files");
  }
  uint64_t output = asked.output ? file_key(asked.output) : 0;
  for (uint32_t i = 0; output && i < own->all.jobs.count; i++)
    if (file_key(own->all.jobs.at[i].path) == output)
      return cli_error(asked.output, "the output would overwrite an input");
  FILE *out = cli_open_output(asked.output);
  if (!out) return EXIT_BAD_INPUT;
  if (!asked.forgets) own->seen = open_cache(&own->arena, asked.cache, &own->by);
  work_on_threads(own, threads);
  shorten_sources(&own->arena, &own->all);
  const batch *all = &own->all;
  for (uint32_t i = 0; i < all->jobs.count; i++)
    if (all->jobs.at[i].problem) cli_error(all->jobs.at[i].path, all->jobs.at[i].problem);
  if (!strcmp(asked.format, "json"))
    write_verdicts_as_json(out, all, &own->by);
  else
    write_verdicts_as_text(out, all, asked.lists_all);
  bool fails = all->totals[REFUTED] || all->unreadable ||
               (asked.is_strict && (all->totals[UNDECIDED] || !all->jobs.count));
  return cli_close_output(out, asked.output) || fails ? EXIT_BAD_INPUT : EXIT_OK;
}

int run_verify(cli_arguments *arguments) {
  verifier own = {.by = {.program = "z3", .steps = DEFAULT_STEPS},
                  .lock = PTHREAD_MUTEX_INITIALIZER};
  int status = verify(&own, arguments);
  sr_arena_free(&own.arena);
  return status;
}
