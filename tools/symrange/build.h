/* What the optimisation records of one build say about its checks. */
#ifndef SR_TOOL_BUILD_H
#define SR_TOOL_BUILD_H

#include "files.h"
#include "support/map.h"

#include <stdio.h>

/* In the order of listing. A note is about a loop or a limit, not a check. */
typedef enum { KEPT, MOVED, REMOVED, NOTE, STATUSES } status;

/* The fields of a record that are passed on. */
typedef enum {
  NEEDS,
  KNOWN,
  CAUSE,
  CAUSE_KIND,
  PROVED,
  FACTS,
  GUARD,
  FAILURE,
  ORIGIN,
  FIELDS
} field;

typedef struct {
  const char *key, *json_key;
} field_name;

extern const field_name field_names[FIELDS];
extern const char *const status_names[STATUSES];

typedef struct {
  const char *name;              /* as the compiler gave it */
  const char *directory;         /* the compiler's; may be empty */
  const char *record;            /* the first that names it */
  const char *title;             /* valid text, and unlike any other source's */
  const char *problem;           /* why it could not be read, or null */
  SR_VECTOR(const char *) lines; /* valid text */
} source;

/* Its strings are valid text. */
typedef struct {
  const char *name, *function, *message;
  const char *fields[FIELDS]; /* null where the record has none */
  uint64_t hotness;
  uint32_t line, column, loop_depth, copies;
  sr_id source; /* SR_NONE without a position */
  sr_id serial; /* in the order of reading */
  status status;
} finding;

typedef struct {
  const char *kind;
  unsigned count;
} cause_count;

typedef struct {
  sr_arena arena;
  SR_VECTOR(finding) findings;
  SR_VECTOR(source) sources;
  SR_VECTOR(cause_count) causes; /* the commonest first */
  sr_map source_ids, seen, seen_files;
  unsigned totals[STATUSES];
  unsigned records, empty_records, bad_records;
  const char *first_empty;
  bool has_hotness;
} build;

/* records.c: adds a record, or all those under a directory. Says what is wrong with each. */
void read_records(build *all, const char *path);
/* sources.c: the source with this name, added if it is new. */
sr_id source_named(build *all, const char *name, const char *directory, const char *record);
/* Reads the sources, and warns of those that are missing. `root` may be null. */
void read_sources(build *all, const char *root);
/* The line that a finding is on, or null. */
const char *source_line(const build *all, const finding *found);

/* json.c. With `for_page`, whole sources are included. */
void write_json(FILE *out, const build *all, bool for_page);

static inline uint64_t hash_text(uint64_t hash, const char *text) {
  do hash = sr_mix(hash + 1, (unsigned char)*text);
  while (*text++);
  return hash;
}

#endif
