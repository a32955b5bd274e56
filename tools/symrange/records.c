/* Optimisation records, in YAML or bitstream, through LLVM's remarks API. */
#include "build.h"
#include "cli.h"

#include <ctype.h>
#include <llvm-c/Remarks.h>
#include <stdlib.h>

const field_name field_names[FIELDS] = {
    {"Needs", "needs"},     {"Known", "known"},   {"Cause", "cause"}, {"CauseKind", "cause_kind"},
    {"Proved", "proved"},   {"Facts", "facts"},   {"Guard", "guard"}, {"FullGuard", "full_guard"},
    {"Failure", "failure"}, {"Origin", "origin"}, {"Kind", "kind"}};
const char *const status_names[STATUSES + 1] = {"kept", "moved", "removed", "note"};

typedef struct {
  build *all;
  sr_arena scratch;
  const char *path;
  const char *directory; /* the last that a remark gave */
  sr_map repeats;        /* how often each finding has come in this record */
  const char *md5;       /* of the source of this remark; may be empty */
  uint64_t module;       /* a hash of the name of its module, where a record has many */
  size_t entries;
  bool is_yaml, is_early;
} reader;

/* The escapes that LLVM writes between double quotes. Returns the bytes used after the `\`. */
static size_t add_escape(sr_text *text, const char *at) {
  static const char letters[] = "abtnvfreN_LP";
  static const uint32_t codes[] = {7, 8, 9, 10, 11, 12, 13, 27, 0x85, 0xa0, 0x2028, 0x2029};
  const char *width = strchr("xuU", *at);
  size_t digits = width ? strnlen(at + 1, 2 << (3 - strlen(width))) : 0;
  const char *letter = strchr(letters, *at);
  if (digits)
    add_code_point(text, strtoul(sr_copy_bytes(text->arena, at + 1, digits), NULL, 16));
  else if (letter)
    add_code_point(text, codes[letter - letters]);
  else
    sr_text_add_bytes(text, at, 1);
  return 1 + digits;
}

/* LLVM's YAML parser takes off single quotes, and leaves all other quoting in. */
static const char *string_of(reader *in, LLVMRemarkStringRef string) {
  size_t size = LLVMRemarkStringGetLen(string);
  const char *raw = sr_copy_bytes(&in->scratch, LLVMRemarkStringGetData(string), size);
  if (!in->is_yaml) return raw;
  size = strlen(raw);
  bool is_quoted = size >= 2 && raw[0] == '"' && raw[size - 1] == '"';
  sr_text text = {.arena = &in->scratch};
  for (size_t i = is_quoted; i < size - is_quoted; i++) {
    if (is_quoted && raw[i] == '\\') {
      i += add_escape(&text, raw + i + 1);
      continue;
    }
    sr_text_add_bytes(&text, raw + i, 1);
    i += !is_quoted && raw[i] == '\'' && raw[i + 1] == '\'';
  }
  return sr_text_string(&text);
}

static const char *kept_text(reader *in, const char *raw) {
  return SR_JOIN(&in->all->arena, as_text(&in->scratch, raw, strlen(raw)));
}

static const char *kept_words(reader *in, const char *raw) {
  return kept_text(in, with_plain_names(&in->scratch, raw));
}

static void note_symbols(reader *in, const char *text) {
  build *all = in->all;
  strings symbols = split(&in->scratch, text, " ");
  for (uint32_t i = 0; i < symbols.count; i++) {
    uint64_t key = sr_hash_text(0, symbols.at[i]);
    if (sr_map_get(&all->seen_symbols, key) != SR_NONE) continue;
    sr_map_put(&all->arena, &all->seen_symbols, key, 0);
    SR_PUSH(&all->arena, all->symbols, kept_text(in, symbols.at[i]));
  }
}

static status status_of(const char *name, bool is_missed) {
  if (!strcmp(name, "CheckKept")) return KEPT;
  if (!strcmp(name, "CheckMoved")) return MOVED;
  if (!strcmp(name, "CheckRemoved") || !strcmp(name, "CheckPartRemoved")) return REMOVED;
  if (!strcmp(name, "CheckInSlowCopy")) return STATUSES; /* it is counted as moved */
  return is_missed ? NOTE : STATUSES;
}

/* A record does not mark where the message ends, but the fields that follow it start with these. */
static bool ends_message(const char *key) {
  return !strcmp(key, "CauseKind") || !strcmp(key, "Method") || !strcmp(key, "LoopDepth") ||
         !strcmp(key, "Kind") || !strcmp(key, "FullGuard") || !strcmp(key, "Module");
}

static void read_fields(reader *in, LLVMRemarkEntryRef entry, finding *found) {
  sr_text message = {.arena = &in->scratch};
  bool ended = false;
  for (LLVMRemarkArgRef at = LLVMRemarkEntryGetFirstArg(entry); at;
       at = LLVMRemarkEntryGetNextArg(at, entry)) {
    const char *key = string_of(in, LLVMRemarkArgGetKey(at));
    const char *value = string_of(in, LLVMRemarkArgGetValue(at));
    ended |= ends_message(key);
    if (!ended) sr_text_add(&message, value);
    if (!strcmp(key, "LoopDepth")) found->loop_depth = strtoul(value, NULL, 10);
    if (!strcmp(key, "Copies")) found->copies = strtoul(value, NULL, 10);
    if (!strcmp(key, "Directory")) in->directory = SR_JOIN(&in->all->arena, value);
    if (!strcmp(key, "SourceMD5")) in->md5 = value;
    if (!strcmp(key, "Module")) in->module = sr_hash_text(0, value);
    if (!strcmp(key, "Inlined")) note_symbols(in, value);
    in->is_early |= !strcmp(key, "BeforeLTO");
    if (found->status == STATUSES) continue;
    if (!strcmp(key, "Inlined")) found->inlined = kept_text(in, value);
    for (unsigned i = 0; i < FIELDS; i++)
      if (!strcmp(key, field_names[i].key))
        found->fields[i] = (i == FAILURE ? kept_text : kept_words)(in, value);
  }
  found->message = kept_words(in, sr_text_string(&message));
}

/* An inline function is in the record of each file that uses it, but once in the program. */
static void add_finding(reader *in, finding found) {
  build *all = in->all;
  uint64_t key = sr_mix(sr_mix(found.source, found.status), sr_pair_key(found.line, found.column));
  key = sr_hash_text(sr_hash_text(key, found.function), found.message);
  sr_id repeat = sr_map_get(&in->repeats, sr_mix(key, in->module)) + 1;
  sr_map_put(&all->arena, &in->repeats, sr_mix(key, in->module), repeat);
  sr_id earlier = sr_map_get(&all->seen, sr_mix(key, repeat));
  if (earlier != SR_NONE) {
    if (found.hotness > all->findings.at[earlier].hotness)
      all->findings.at[earlier].hotness = found.hotness;
    return;
  }
  found.serial = all->findings.count;
  sr_map_put(&all->arena, &all->seen, sr_mix(key, repeat), found.serial);
  SR_PUSH(&all->arena, all->findings, found);
}

static void read_entry(reader *in, LLVMRemarkEntryRef entry) {
  if (strcmp(string_of(in, LLVMRemarkEntryGetPassName(entry)), "symrange") != 0) return;
  const char *name = string_of(in, LLVMRemarkEntryGetRemarkName(entry));
  finding found = {.status = status_of(name, LLVMRemarkEntryGetType(entry) == LLVMRemarkTypeMissed),
                   .hotness = LLVMRemarkEntryGetHotness(entry),
                   .source = SR_NONE,
                   .inlined = "",
                   .copies = 1};
  const char *symbol = string_of(in, LLVMRemarkEntryGetFunctionName(entry));
  note_symbols(in, symbol);
  in->all->lists_functions |= !strcmp(name, "FunctionCompiled");
  in->md5 = "";
  read_fields(in, entry, &found);
  if (found.status == STATUSES) return;
  found.name = kept_text(in, name);
  if (found.fields[FAILURE]) found.failure = kept_words(in, found.fields[FAILURE]);
  if (*found.inlined)
    found.inlined_from =
        kept_words(in, sr_copy_bytes(&in->scratch, found.inlined, strcspn(found.inlined, " ")));
  found.symbol = kept_text(in, symbol);
  found.function = kept_words(in, symbol);
  LLVMRemarkDebugLocRef position = LLVMRemarkEntryGetDebugLoc(entry);
  if (position) {
    found.line = LLVMRemarkDebugLocGetSourceLine(position);
    found.column = LLVMRemarkDebugLocGetSourceColumn(position);
    found.source =
        source_named(in->all, string_of(in, LLVMRemarkDebugLocGetSourceFilePath(position)),
                     in->directory, (edition){in->md5, in->path});
  }
  add_finding(in, found);
}

/* The parser's message, which may run over several lines. */
static const char *first_line(reader *in, const char *message) {
  while (isspace((unsigned char)*message)) message++;
  return as_text(&in->scratch, message, strcspn(message, "\r\n"));
}

static const char *parse(reader *in, bytes content) {
  LLVMRemarkParserRef parser = in->is_yaml
                                   ? LLVMRemarkParserCreateYAML(content.at, content.size)
                                   : LLVMRemarkParserCreateBitstream(content.at, content.size);
  for (LLVMRemarkEntryRef entry; (entry = LLVMRemarkParserGetNext(parser));) {
    sr_checkpoint mark = sr_arena_mark(&in->scratch);
    read_entry(in, entry);
    in->entries++;
    sr_arena_rewind(&in->scratch, mark);
    LLVMRemarkEntryDispose(entry);
  }
  const char *problem = NULL;
  if (LLVMRemarkParserHasError(parser))
    problem = SR_JOIN(&in->scratch, "the record is damaged or cut off: ",
                      first_line(in, LLVMRemarkParserGetErrorMessage(parser)));
  LLVMRemarkParserDispose(parser);
  return problem;
}

/* LLVM writes a hotness of 64 bits, but refuses to read more than 32 from YAML. */
static void cap_hotness(char *text) {
  static const char key[] = "\nHotness:";
  static const char most[] = "4294967295";
  for (char *end = text; (text = strstr(end, key));) {
    text += sizeof key - 1;
    if (strtoull(text, &end, 10) <= UINT32_MAX || end - text < (ptrdiff_t)sizeof most) continue;
    memset(text, ' ', end - text);
    for (size_t i = 0; most[i]; i++) text[i + 1] = most[i];
  }
}

static size_t count_remarks(const char *yaml) {
  size_t count = sr_starts_with(yaml, "--- !");
  for (; (yaml = strstr(yaml, "\n--- !")); yaml++) count++;
  return count;
}

/* A line of `...` ends each remark. The parser would take half of one for a whole. */
static const char *parse_yaml(reader *in, bytes content) {
  static const char end[] = "\n...";
  enum { END_SIZE = sizeof end - 1 };
  if (!strstr(content.at, "--- !") && strncmp(content.at, "--- !", content.size) != 0)
    return "not an optimisation record in YAML or bitstream";
  size_t size = content.size;
  while (size >= END_SIZE && memcmp(content.at + size - END_SIZE, end, END_SIZE) != 0) size--;
  if (memchr(content.at, '\0', size)) return "the record is damaged: it has zero bytes";
  char *whole = memcpy(SR_NEW(&in->scratch, char, size + 2), content.at, size);
  whole[size] = '\n';
  cap_hotness(whole);
  const char *problem = size < END_SIZE ? NULL : parse(in, (bytes){whole, size + 1});
  if (!problem && size >= END_SIZE &&
      in->entries < count_remarks(whole)) /* at a tab, it just stops */
    problem = SR_JOIN(&in->scratch, "the record is damaged in or after remark ",
                      sr_int_text(&in->scratch, in->entries));
  bool is_whole = size == content.size && size >= END_SIZE;
  return problem || is_whole ? problem : "the record is cut off in its last remark";
}

bool read_record(build *all, const char *path) {
  reader in = {.all = all, .path = path, .directory = ""};
  bytes content = {"", 0};
  const char *problem = read_file(&in.scratch, path, &content);
  in.is_yaml = strncmp(content.at, "RMRK", 4) != 0;
  if (in.is_yaml) content = trimmed(without_byte_order_mark(&in.scratch, content));
  all->records++;
  bool is_empty = !problem && !content.size;
  all->empty_records += is_empty;
  if (!problem && !is_empty) problem = in.is_yaml ? parse_yaml(&in, content) : parse(&in, content);
  if (problem) all->bad_records += cli_error(path, problem);
  if (in.is_early) add_file(&all->early_records, path);
  sr_arena_free(&in.scratch);
  return !is_empty;
}
