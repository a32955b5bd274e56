#include "support/store.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

void sr_make_directories(sr_arena *arena, const char *directory, unsigned permissions) {
  for (size_t length = 1; length <= strlen(directory); length++)
    if (directory[length] == '/' || !directory[length])
      (void)mkdir(sr_copy_bytes(arena, directory, length), permissions);
}

bool sr_write_file(sr_text *text, const char *path) {
  const char *draft = NULL;
  FILE *file = NULL;
  for (unsigned attempt = 0; !file && (!attempt || errno == EEXIST); attempt++) {
    draft = SR_JOIN(text->arena, path, ".", sr_int_text(text->arena, attempt));
    file = fopen(draft, "wxe");
  }
  if (!file) return false;
  bool is_whole = fwrite(text->chars.at, 1, text->chars.count, file) == text->chars.count;
  if (!fclose(file) && is_whole && !rename(draft, path)) return true;
  int cause = errno;
  (void)unlink(draft);
  errno = cause;
  return false;
}
