/* Compares the kept checks with those of an earlier report in JSON.
 *
 * Lines move and the wording of remarks changes, so neither decides. Checks of one file are paired
 * in rounds, each by less than the one before, and each check is paired once. What is left over is
 * new, or gone. Files go by their last name, since two checkouts seldom have the same root. */
#include "build.h"
#include "cli.h"
#include "glue.h"

#include <ctype.h>

enum { BY_FUNCTION = 1, BY_TEXT = 2, BY_NEEDS = 4, BY_KIND = 8 };

/* A report nests three deep. The parser's stack would not survive just any depth. */
enum { MAX_NESTING = 64 };

static bool is_too_deep(bytes text) {
  long depth = 0;
  bool in_string = false;
  for (size_t i = 0; i < text.size && depth <= MAX_NESTING; i++) {
    char next = text.at[i];
    if (in_string && next == '\\') i++;
    in_string ^= next == '"';
    if (!in_string) depth += (next == '[' || next == '{') - (next == ']' || next == '}');
  }
  return depth > MAX_NESTING;
}

static const char *text_of(sr_arena *arena, const json_value *object, const char *key) {
  size_t size;
  const char *text = json_string(json_member(object, key), &size);
  return text ? as_text(arena, text, size) : NULL;
}

static const char *add_check(build *all, const json_value *check, finding_list *list) {
  sr_arena *arena = &all->arena;
  const char *state = text_of(arena, check, "status");
  finding found = {.name = "CheckKept",
                   .function = text_of(arena, check, "function"),
                   .message = text_of(arena, check, "message"),
                   .file = text_of(arena, check, "file"),
                   .path = text_of(arena, check, "path"),
                   .text = text_of(arena, check, "source"),
                   .line = json_integer(json_member(check, "line")),
                   .column = json_integer(json_member(check, "column")),
                   .loop_depth = json_integer(json_member(check, "loop_depth")),
                   .copies = json_integer(json_member(check, "copies")),
                   .source = SR_NONE,
                   .status = KEPT};
  if (!state || !found.function || !found.message)
    return "a check lacks its status, function or message";
  if (!is_among(state, status_names)) return SR_JOIN(arena, "unknown status '", state, "'");
  if (strcmp(state, status_names[KEPT]) != 0) return NULL;
  for (unsigned i = 0; i < FIELDS; i++)
    found.fields[i] = text_of(arena, check, field_names[i].json_key);
  found.function = with_plain_names(arena, found.function);
  if (!found.path || !found.file) found.path = found.file;
  classify(all, &found);
  SR_PUSH(arena, *list, found);
  return NULL;
}

static const char *add_checks(build *all, const json_value *report, finding_list *list) {
  const char *schema = text_of(&all->arena, report, "schema");
  const json_value *checks = json_member(report, "checks");
  if (!schema || strcmp(schema, "symrange-report") != 0 || !json_is_array(checks))
    return "not a report; make one with symrange report --format json";
  if (json_integer(json_member(report, "version")) != 1) return "its version is not 1";
  const char *problem = NULL;
  for (size_t i = 0; !problem && json_item(checks, i); i++)
    problem = add_check(all, json_item(checks, i), list);
  return problem;
}

static const char *read_baseline(build *all, const char *path, finding_list *list) {
  bytes content;
  const char *problem = read_file(&all->arena, path, &content);
  if (problem) return problem;
  content = without_byte_order_mark(&all->arena, content);
  if (!content.size) return "the file is empty";
  if (!is_utf8(content)) return "it is not UTF-8, nor UTF-16 with a byte-order mark";
  if (is_too_deep(content)) return "not a report: it is nested too deeply";
  char message[BUFSIZ];
  json_value *report = json_parse(content.at, content.size, message, sizeof message);
  if (!report) return SR_JOIN(&all->arena, "not a report in JSON: ", message);
  problem = add_checks(all, report, list);
  json_free(report);
  return problem;
}

static uint64_t hash_without_spaces(uint64_t hash, const char *text) {
  for (; text && *text; text++)
    if (!isspace((unsigned char)*text)) hash = sr_mix(hash + 1, (unsigned char)*text);
  return sr_mix(hash, 1);
}

static uint64_t key_of(const finding *found, unsigned by) {
  uint64_t key = sr_hash_text(0, found->file ? last_name(found->file) : "");
  if (by & BY_FUNCTION) key = hash_without_spaces(key, found->function);
  if (by & BY_TEXT) key = hash_without_spaces(key, found->text);
  if (by & BY_NEEDS) key = hash_without_spaces(key, found->fields[NEEDS]);
  return by & BY_KIND ? sr_hash_text(key, found->fields[KIND]) : key;
}

static bool awaits_pair(const finding *found, unsigned by) {
  return found->is_new && (found->text || !(by & BY_TEXT));
}

/* While pairing, `is_new` marks the unpaired checks of both sides. */
static void pair(finding_list *now, finding_list *before, unsigned by) {
  sr_arena scratch = {0};
  sr_map firsts = {0}; /* a chain of earlier checks for each key, which `before->count` ends */
  sr_id *next = SR_NEW(&scratch, sr_id, before->count);
  for (sr_id i = before->count; i--;) {
    if (!awaits_pair(&before->at[i], by)) continue;
    uint64_t key = key_of(&before->at[i], by);
    next[i] = sr_map_get(&firsts, key) == SR_NONE ? before->count : sr_map_get(&firsts, key);
    sr_map_put(&scratch, &firsts, key, i);
  }
  for (uint32_t i = 0; i < now->count; i++) {
    if (!awaits_pair(&now->at[i], by)) continue;
    uint64_t key = key_of(&now->at[i], by);
    sr_id match = sr_map_get(&firsts, key);
    if (match >= before->count) continue;
    now->at[i].is_new = before->at[match].is_new = false;
    sr_map_put(&scratch, &firsts, key, next[match]);
  }
  sr_arena_free(&scratch);
}

int compare_with_baseline(build *all, const char *path, const filter *wanted) {
  static const unsigned rounds[] = {BY_FUNCTION | BY_TEXT | BY_NEEDS,
                                    BY_FUNCTION | BY_TEXT | BY_KIND, BY_FUNCTION | BY_TEXT, BY_TEXT,
                                    BY_FUNCTION | BY_NEEDS};
  finding_list before = {0};
  const char *problem = read_baseline(all, path, &before);
  if (problem) return cli_error(path, problem);
  note_input(all, path);
  all->has_baseline = true;
  for (uint32_t i = 0; i < before.count; i++) before.at[i].is_new = true;
  for (uint32_t i = 0; i < all->findings.count; i++)
    all->findings.at[i].is_new = all->findings.at[i].status == KEPT;
  for (size_t i = 0; i < SR_COUNT(rounds); i++) pair(&all->findings, &before, rounds[i]);
  for (uint32_t i = 0; i < before.count; i++) {
    if (!before.at[i].is_new) continue;
    before.at[i].is_new = false;
    SR_PUSH(&all->arena, all->gone, before.at[i]);
  }
  apply_filter(all, wanted, &all->gone);
  return EXIT_OK;
}
