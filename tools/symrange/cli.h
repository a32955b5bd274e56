/* What the tool's commands share: exit codes, messages, options and output. */
#ifndef SR_TOOL_CLI_H
#define SR_TOOL_CLI_H

#include <stdbool.h>
#include <stdio.h>

enum { EXIT_OK = 0, EXIT_BAD_INPUT = 1, EXIT_USAGE = 2, EXIT_GATE = 3 };

/* `symrange: error: SUBJECT: PROBLEM` on standard error. They return the exit code that fits. */
int cli_error(const char *subject, const char *problem);
int cli_usage_error(const char *subject, const char *problem);
void cli_warn(const char *subject, const char *problem);

/* The arguments that are left, up to a null. */
typedef struct {
  char **next;
  bool lacks_value; /* an option was last, and that has been reported */
} cli_arguments;

/* Each takes the next argument if it is the named option. `brief` may be null. A value is the next
 * argument, or is attached as in `--jobs=2` and `-j2`. */
bool cli_flag(cli_arguments *arguments, const char *name, const char *brief);
bool cli_value(cli_arguments *arguments, const char *name, const char *brief, const char **value);

/* Standard output if `path` is null or "-". Null, with a message, if it cannot be opened. */
FILE *cli_open_output(const char *path);
/* Returns the exit code, which tells whether all was written. */
int cli_close_output(FILE *out, const char *path);
/* Errors in writing are noticed when the output is closed. */
__attribute__((format(printf, 2, 3))) void cli_print(FILE *out, const char *format, ...);

int run_cargo(cli_arguments *arguments);
int run_ranges(cli_arguments *arguments);
int run_report(cli_arguments *arguments);
int run_run(cli_arguments *arguments);
int run_stand_in(cli_arguments *arguments);
int run_verify(cli_arguments *arguments);

#endif
