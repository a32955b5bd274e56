#include "support/store.h"

#include <errno.h>
#include <fcntl.h>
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

/* Only a signal or a full disk makes it take a second write. */
static bool write_all(int file, const char *bytes, size_t count) {
  while (count) {
    ssize_t written = write(file, bytes, count);
    if (written < 0 && errno == EINTR) continue;
    if (written < 0) return false;
    bytes += written;
    count -= (size_t)written;
  }
  return true;
}

bool sr_append_to_file(const sr_text *text, const char *path) {
  int file = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, DEFFILEMODE);
  if (file < 0) return false;
  bool is_whole = write_all(file, text->chars.at, text->chars.count);
  int cause = errno;
  if (close(file)) return false;
  errno = cause;
  return is_whole;
}
