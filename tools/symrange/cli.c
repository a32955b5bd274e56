#include "cli.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>

void cli_print(FILE *out, const char *format, ...) {
  va_list values;
  va_start(values, format);
  (void)vfprintf(out, format, values);
  va_end(values);
}

int cli_error(const char *subject, const char *problem) {
  cli_print(stderr, "symrange: error: %s: %s\n", subject, problem);
  return EXIT_BAD_INPUT;
}

int cli_usage_error(const char *subject, const char *problem) {
  cli_print(stderr, "symrange: error: %s: %s; see symrange --help\n", subject, problem);
  return EXIT_USAGE;
}

void cli_warn(const char *subject, const char *problem) {
  cli_print(stderr, "symrange: warning: %s: %s\n", subject, problem);
}

bool cli_flag(cli_arguments *arguments, const char *name, const char *brief) {
  const char *word = *arguments->next;
  bool matches = word && (!strcmp(word, name) || (brief && !strcmp(word, brief)));
  if (matches) arguments->next++;
  return matches;
}

bool cli_value(cli_arguments *arguments, const char *name, const char *brief, const char **value) {
  const char *word = *arguments->next;
  size_t length = strlen(name);
  if (word && !strncmp(word, name, length) && word[length] == '=') {
    *value = *arguments->next++ + length + 1;
    return true;
  }
  if (word && brief && !strncmp(word, brief, strlen(brief)) && word[strlen(brief)]) {
    *value = *arguments->next++ + strlen(brief);
    return true;
  }
  if (!cli_flag(arguments, name, brief)) return false;
  if (*arguments->next) {
    *value = *arguments->next++;
  } else {
    cli_usage_error(word, "this option needs a value");
    arguments->lacks_value = true;
  }
  return true;
}

FILE *cli_open_output(const char *path) {
  FILE *out = path && strcmp(path, "-") != 0 ? fopen(path, "w") : stdout;
  if (!out) cli_error(path, strerror(errno));
  return out;
}

int cli_close_output(FILE *out, const char *path) {
  const char *name = out == stdout ? "standard output" : path;
  bool failed = ferror(out);
  if (out == stdout ? fflush(out) : fclose(out)) return cli_error(name, strerror(errno));
  return failed ? cli_error(name, "not all could be written") : EXIT_OK;
}
