/* The stand-in for a C or C++ compiler. Its flags go before the build's own, which so win. */
#include "run.h"

#include <unistd.h>

/* Response files may name each other, even in a circle. */
enum { MAX_RESPONSE_DEPTH = 8 };

#define SANITIZERS                                                                                 \
  "array-bounds,local-bounds,signed-integer-overflow,shift-exponent,integer-divide-by-zero"

/* What a command line asks for. */
typedef struct {
  strings words, sources;
  const char *output, *linker;
  const char *suffix; /* of the default output; null for a link */
  bool has_input, makes_no_code, optimises, has_lto, has_profile;
} command_line;

static void expand(sr_arena *arena, const char *word, unsigned depth, strings *words) {
  bytes content;
  if (*word != '@' || depth == MAX_RESPONSE_DEPTH || read_file(arena, word + 1, &content)) {
    SR_PUSH(arena, *words, word);
    return;
  }
  strings inner = split_as_shell(arena, content.at);
  for (uint32_t i = 0; i < inner.count; i++) expand(arena, inner.at[i], depth + 1, words);
}

static void read_flag(command_line *line, const char *flag) {
  static const char *const no_code[] = {"-E", "-M", "-MM", "-fsyntax-only", "-###", NULL};
  line->makes_no_code |= is_among(flag, no_code);
  if (!strcmp(flag, "-c") && !line->suffix) line->suffix = ".o";
  if (!strcmp(flag, "-S")) line->suffix = ".s";
  if (sr_starts_with(flag, "-O")) line->optimises = strcmp(flag, "-O0") != 0;
  if (sr_starts_with(flag, "-o") && !sr_starts_with(flag, "-obj")) line->output = flag + 2;
  if (!strcmp(flag, "-flto") || sr_starts_with(flag, "-flto=")) line->has_lto = true;
  if (!strcmp(flag, "-fno-lto")) line->has_lto = false;
  if (sr_starts_with(flag, "-fuse-ld=") || sr_starts_with(flag, "--ld-path="))
    line->linker = strchr(flag, '=') + 1;
  line->has_profile |= sr_starts_with(flag, "-fprofile-") && strstr(flag, "-use");
}

static command_line read_command_line(sr_arena *arena, const char *const *words) {
  static const char *const take_values[] = {"-o",
                                            "-x",
                                            "-MF",
                                            "-MT",
                                            "-MQ",
                                            "-MJ",
                                            "-I",
                                            "-D",
                                            "-U",
                                            "-L",
                                            "-include",
                                            "-imacros",
                                            "-isystem",
                                            "-iquote",
                                            "-Xclang",
                                            "-Xlinker",
                                            "-mllvm",
                                            "-Xassembler",
                                            "-Xpreprocessor",
                                            "-target",
                                            NULL};
  static const char *const languages[] = {"c", "c++", "cpp-output", "c++-cpp-output", NULL};
  command_line line = {0};
  for (; *words; words++) expand(arena, *words, 0, &line.words);
  const char *language = "none";
  for (uint32_t i = 0; i < line.words.count; i++) {
    const char *word = line.words.at[i];
    if (is_among(word, take_values) && ++i < line.words.count) {
      if (!strcmp(word, "-o")) line.output = line.words.at[i];
      if (!strcmp(word, "-x")) language = line.words.at[i];
    } else if (sr_starts_with(word, "-x")) {
      language = word + 2;
    } else if (*word == '-' && word[1]) {
      read_flag(&line, word);
    } else {
      line.has_input = true;
      if (strcmp(language, "none") != 0 ? is_among(language, languages) : is_source_name(word))
        SR_PUSH(arena, line.sources, word);
    }
  }
  return line;
}

static bool mentions(const command_line *line, const char *text) {
  for (uint32_t i = 0; i < line->words.count; i++)
    if (strstr(line->words.at[i], text)) return true;
  return false;
}

/* A macro that the build defines itself is left to it. */
static void add_hardening(sr_arena *arena, const command_line *line, strings *command) {
  ADD_WORDS(arena, command, "-fsanitize=" SANITIZERS, "-fsanitize-trap=" SANITIZERS);
  if (!mentions(line, "_GLIBCXX_ASSERTIONS")) ADD_WORDS(arena, command, "-D_GLIBCXX_ASSERTIONS");
  if (!mentions(line, "_LIBCPP_HARDENING_MODE"))
    ADD_WORDS(arena, command, "-D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_EXTENSIVE");
  if (line->optimises && !mentions(line, "_FORTIFY_SOURCE"))
    ADD_WORDS(arena, command, "-D_FORTIFY_SOURCE=3");
}

static const char *output_of(sr_arena *arena, const command_line *line, uint32_t source) {
  if (line->output) return line->output;
  if (!line->suffix) return "a.out";
  const char *name = last_name(line->sources.at[source]);
  const char *dot = strrchr(name, '.');
  return SR_JOIN(arena, dot ? sr_copy_bytes(arena, name, dot - name) : name, line->suffix);
}

/* A build system's test of the compiler, which is no part of the program. */
static bool is_probe(sr_arena *arena, step_files files) {
  static const char *const marks[] = {"/CMakeScratch/", "/CMakeTmp/",      "/CompilerId",
                                      "/_CMakeLTOTest", "/meson-private/", "/conftest"};
  const char *output = absolute_path(arena, files.output);
  for (size_t i = 0; i < SR_COUNT(marks); i++)
    if (strstr(output, marks[i])) return true;
  return !strcmp(files.output, "-") || (exists(output) && !is_regular_file(output));
}

static int record_step(sr_arena *arena, const command_line *line, bool links) {
  step_files files = {line->sources.count ? line->sources.at[0] : "", output_of(arena, line, 0),
                      ""};
  /* If the output cannot be written, Clang says so better. */
  const char *folder = sr_copy_bytes(arena, files.output, last_name(files.output) - files.output);
  if (is_probe(arena, files) || access(*folder ? folder : ".", W_OK)) {
    note_event(arena, PROBED, (step_files){"", "", ""});
    return EXIT_OK;
  }
  files.record = SR_JOIN(arena, files.output, RECORD_SUFFIX);
  if (line->sources.count) note_event(arena, line->optimises ? OPTIMISED : UNOPTIMISED, files);
  if (links && line->has_lto) note_event(arena, LINKED, files);
  /* The first object's record speaks for all of one command. */
  for (uint32_t i = 1; line->suffix && !line->output && i < line->sources.count; i++) {
    FILE *empty = fopen(SR_JOIN(arena, output_of(arena, line, i), RECORD_SUFFIX), "w");
    if (empty) (void)fclose(empty);
  }
  return start_record(arena, files.record);
}

/* These go last. A hit in the ThinLTO cache would skip the plugin, and leave no remarks. */
static void add_link_flags(sr_arena *arena, const command_line *line, const char *plugin,
                           strings *command) {
  bool has_lld = line->linker && strstr(line->linker, "lld");
  if (!has_lld) ADD_WORDS(arena, command, "-fuse-ld=lld");
  if (!has_lld && line->linker) {
    ADD_WORDS(arena, command, "--ld-path=" SYMRANGE_LLVM_BIN "/ld.lld");
    note_event(arena, CHANGED_LINKER, (step_files){"", "", ""});
  }
  ADD_WORDS(arena, command, "-Xlinker", SR_JOIN(arena, "--load-pass-plugin=", plugin), "-Xlinker",
            "--thinlto-cache-dir=");
  if (line->has_profile) ADD_WORDS(arena, command, "-Xlinker", "--opt-remarks-with-hotness");
}

int stand_in_for_clang(sr_arena *arena, const char *plugin, bool is_cxx, const char *const *words) {
  command_line line = read_command_line(arena, words);
  bool is_driver = !*words || !sr_starts_with(*words, "-cc1");
  bool makes_code = is_driver && line.has_input && !line.makes_no_code;
  /* lld optimises bitcode whether or not the link has -flto. */
  bool links =
      makes_code && !line.suffix && (line.has_lto || (line.linker && strstr(line.linker, "lld")));
  strings command = {0};
  ADD_WORDS(arena, &command, chosen_clang());
  if (is_driver && is_cxx) ADD_WORDS(arena, &command, "--driver-mode=g++");
  if (is_driver && line.has_input) {
    ADD_WORDS(arena, &command, "--start-no-unused-arguments",
              SR_JOIN(arena, "-fpass-plugin=", plugin));
    if (line.sources.count) ADD_WORDS(arena, &command, "-g", "-fstandalone-debug");
    if (line.has_profile) ADD_WORDS(arena, &command, "-fdiagnostics-show-hotness");
    if (variable_or(HARDEN_VARIABLE, NULL)) add_hardening(arena, &line, &command);
    ADD_WORDS(arena, &command, "--end-no-unused-arguments");
  }
  add_words(arena, &command, words);
  if (links) add_link_flags(arena, &line, plugin, &command);
  if (makes_code && !line.suffix) /* an earlier link may have had LTO */
    unlink(SR_JOIN(arena, output_of(arena, &line, 0), RECORD_SUFFIX));
  if (makes_code && (line.sources.count || links) && record_step(arena, &line, links))
    return EXIT_BAD_INPUT;
  return become(command.at);
}
