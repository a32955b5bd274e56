/* The options: one list and one parser, wherever they are given. */
#ifndef SR_PLUGIN_OPTIONS_H
#define SR_PLUGIN_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { SR_DIRECTORY_BYTES = 1024 };

typedef struct {
  int64_t budget;
  bool warn_always_fails;
  int64_t level; /* an sr_level */
  bool count_uses;
  bool no_version, no_ipo, no_branches, audit;
  int64_t cache_key;                /* unused: it is there to be seen on command lines */
  char certify[SR_DIRECTORY_BYTES]; /* empty for no certificates */
} sr_options;

typedef struct {
  char text[512];
} sr_options_error;

sr_options sr_default_options(void);

/* Applies a list of options, separated by commas or semicolons, on top of `*options`. Returns
 * false, with a message, at the first that is wrong. */
bool sr_parse_options(sr_options *options, const char *text, size_t length,
                      sr_options_error *error);

#ifdef __cplusplus
}
#endif

#endif
