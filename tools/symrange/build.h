/* What the optimisation records of one build say about its checks. */
#ifndef SR_TOOL_BUILD_H
#define SR_TOOL_BUILD_H

#include "files.h"
#include "support/map.h"

#include <stdio.h>

/* In the order of listing. A note is about a loop or a limit, not a check. */
typedef enum { KEPT, MOVED, REMOVED, NOTE, STATUSES } status;

/* In the order of ranking: the user's own traps and panics, their other ways out, and the rest. */
typedef enum { OWN, ERROR_PATH, DEPENDENCY, GROUPS } group;

/* The fields of a record that are passed on. */
typedef enum {
  NEEDS,
  KNOWN,
  CAUSE,
  CAUSE_KIND,
  PROVED,
  FACTS,
  GUARD,
  FULL_GUARD,
  FAILURE,
  ORIGIN,
  KIND,
  FIELDS
} field;

typedef struct {
  const char *key, *json_key;
} field_name;

extern const field_name field_names[FIELDS];
extern const char *const status_names[STATUSES + 1]; /* up to a null */
extern const char *const group_names[GROUPS];

/* One text of a source that was compiled. */
typedef struct {
  const char *md5; /* empty if the record has none */
  const char *record;
} edition;

typedef struct {
  const char *name;              /* as the compiler gave it */
  const char *directory;         /* the compiler's; may be empty */
  SR_VECTOR(edition) editions;   /* at least one */
  const char *title;             /* valid text, and unlike any other source's */
  const char *location;          /* where it is now, as far as can be told */
  const char *path;              /* from the working directory, if it is under it; else the title */
  const char *problem;           /* why it is not shown, or null */
  SR_VECTOR(const char *) lines; /* valid text */
  bool is_dependency, is_used;
} source;

/* Its strings are valid text. */
typedef struct {
  const char *name, *symbol, *function, *message;
  const char *failure;        /* the name of the symbol in that field, or null */
  const char *inlined_from;   /* the function that its line is in, if that is another; or null */
  const char *inlined;        /* the symbols that it was inlined through, with spaces between */
  const char *fields[FIELDS]; /* null where the record has none */
  const char *file, *path;    /* its source's title and path, or null */
  const char *text;           /* its line of source, or null */
  const char *demand;         /* the name of a function that may not have it, or null */
  uint64_t hotness;
  uint32_t line, column, loop_depth, copies;
  sr_id source; /* SR_NONE without a position, and for a check of the baseline */
  sr_id serial; /* in the order of reading */
  status status;
  group group;
  bool is_new;
} finding;

typedef SR_VECTOR(finding) finding_list;

typedef struct {
  const char *name;
  unsigned count;
} tally;

typedef SR_VECTOR(tally) tallies; /* the commonest first */

/* Files that call for the same warning. */
typedef struct {
  const char *first;
  unsigned count;
} file_set;

typedef struct {
  sr_arena arena;
  finding_list findings;
  finding_list gone; /* kept in the baseline, and no longer */
  SR_VECTOR(source) sources;
  strings symbols; /* of every function that a record names */
  tallies causes, kinds;
  sr_map source_ids, seen, seen_files, seen_symbols;
  unsigned totals[STATUSES];
  unsigned records, empty_records, bad_records, filtered, new_checks, broken_demands;
  file_set named_empties, unrecorded_objects, early_records;
  bool has_hotness, has_baseline, has_demands;
  bool lists_functions; /* `symbols` has those without checks too */
} build;

typedef struct {
  strings kinds, paths, exclusions;
} filter;

/* search.c: adds a record, or all those under a directory. Says what is wrong with each. */
void read_records(build *all, const char *path);
bool is_record_name(const char *name);
/* records.c. Returns whether the file has any text. */
bool read_record(build *all, const char *path);

/* sources.c: the source with this name, added if it is new. */
sr_id source_named(build *all, const char *name, const char *directory, edition seen);
/* Notes a file that the report is made from. Returns whether it is new. */
bool note_input(build *all, const char *path);
bool is_input(const build *all, const char *path);
/* Gives each source and finding its title and path. `root` may be null. */
void locate_sources(build *all, const char *root);
/* Reads the sources, and warns of those that are missing or have changed. */
void read_sources(build *all);

/* select.c: the words for kinds, up to a null. */
extern const char *const kind_names[];
bool is_dependency_path(const char *path);
/* Gives a finding its group, and a kind if its record has none. */
void classify(const build *all, finding *found);
/* Drops those that do not pass, and returns how many. */
unsigned apply_filter(const build *all, const filter *wanted, finding_list *list);

/* baseline.c: marks the new checks and lists those that are gone. Returns the exit code. */
int compare_with_baseline(build *all, const char *path, const filter *wanted);

/* demands.c: adds the names in a file, and marks the checks in the loops of named functions. Both
 * return the exit code. */
int read_demands(build *all, const char *path, strings *names);
int judge_demands(build *all, const strings *names);

/* text.c, json.c and sarif.c. With `for_page`, whole sources are included. */
void write_text(FILE *out, const build *all, unsigned long top);
void write_json(FILE *out, const build *all, bool for_page);
void write_sarif(FILE *out, const build *all);
/* Writes `before`, then the text as a JSON string, or null. */
void write_json_string(FILE *out, const char *before, const char *text);

static inline void add_file(file_set *set, const char *path) {
  if (!set->count++) set->first = path;
}

#endif
