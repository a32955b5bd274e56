#include "cache.h"

#include "support/store.h"

#include <llvm-c/blake3.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

/* An entry has a digit for each result's verdict and a line for each field, and then this. */
#define LAST_LINE "end\n"

static const char *digest(sr_arena *arena, const char *salt, bytes content) {
  llvm_blake3_hasher hasher;
  uint8_t hash[LLVM_BLAKE3_OUT_LEN];
  llvm_blake3_hasher_init(&hasher);
  llvm_blake3_hasher_update(&hasher, salt, strlen(salt) + 1);
  llvm_blake3_hasher_update(&hasher, content.at, content.size);
  llvm_blake3_hasher_finalize(&hasher, hash, sizeof hash);
  char *text = SR_NEW(arena, char, 2 * sizeof hash + 1);
  for (size_t i = 0; i < sizeof hash; i++) (void)snprintf(text + 2 * i, 3, "%02x", hash[i]);
  return text;
}

cache open_cache(sr_arena *arena, const char *directory, const solver *by) {
  const char *common = getenv("XDG_CACHE_HOME");
  const char *home = getenv("HOME");
  if (!directory && common && *common) directory = SR_JOIN(arena, common, "/symrange");
  if (!directory && home && *home) directory = SR_JOIN(arena, home, "/.cache/symrange");
  bytes self;
  if (!directory || read_file(arena, "/proc/self/exe", &self)) return (cache){0};
  sr_make_directories(arena, directory, S_IRWXU);
  return (cache){
      directory,
      digest(arena, SR_JOIN(arena, by->version, " ", sr_int_text(arena, by->steps)), self)};
}

const char *entry_for(sr_arena *arena, const cache *own, bytes certificate) {
  return own->directory
             ? sr_path_under(arena, own->directory, digest(arena, own->salt, certificate))
             : NULL;
}

bool recall(sr_arena *arena, const char *entry, result_list *results) {
  bytes content;
  if (!entry || read_file(arena, entry, &content)) return false;
  result_list found = {0};
  const char *at = content.at;
  while (*at >= '0' && *at < '0' + VERDICTS) {
    result own = {.verdict = (verdict)(*at++ - '0')};
    for (unsigned i = 0; i < RESULT_FIELDS; i++) {
      size_t length = strcspn(at, "\n");
      own.fields[i] = sr_copy_bytes(arena, at, length);
      at += length + (at[length] != '\0');
    }
    SR_PUSH(arena, found, own);
  }
  if (strcmp(at, LAST_LINE) != 0) return false;
  *results = found;
  return true;
}

/* A solver that failed may do better next time, and a refutation is worth seeing again. */
void remember(sr_arena *arena, const char *entry, const result_list *results) {
  sr_text text = {.arena = arena};
  for (uint32_t i = 0; i < results->count; i++) {
    const result *own = &results->at[i];
    if (own->verdict == REFUTED || strstr(own->fields[DETAIL], SOLVER_FAILED)) return;
    sr_text_add_int(&text, own->verdict);
    for (unsigned j = 0; j < RESULT_FIELDS; j++)
      sr_text_add(&text, SR_JOIN(arena, own->fields[j], "\n"));
  }
  sr_text_add(&text, LAST_LINE);
  if (entry) (void)sr_write_file(&text, entry);
}
