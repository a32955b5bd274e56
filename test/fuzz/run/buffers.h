/* Memory that a case gets from the outside, and the numbers that it fills it with. Each buffer has
 * pages of its own between two guard pages, and loses them when it is released. */
#ifndef FZ_RUN_BUFFERS_H
#define FZ_RUN_BUFFERS_H

#include <stddef.h>
#include <stdint.h>

enum { FZ_PAGE = 4096, FZ_BUFFER_ROOM = 2 * FZ_PAGE, FZ_BUFFERS = 10 /* for one input */ };

/* A record lies at the end too. It may hold addresses, so its bytes are no part of an outcome. */
typedef enum { FZ_AT_END, FZ_AT_START, FZ_ACROSS_PAGES, FZ_RECORD } fz_placement;

/* The arguments of `@acquire`. Each element is `least`, plus random bits under `spread`. */
typedef struct {
  uint64_t count, element_size, placement, least, spread;
} fz_request;

/* Places and fills a buffer within the `room` bytes at `pages`. Returns its offset. */
size_t fz_lay_out_buffer(uint8_t *pages, size_t room, const fz_request *request);
uint64_t fz_hash_buffer(uint64_t hash, const uint8_t *bytes, size_t size);

/* `@draw`: a number below `bound`. */
uint64_t fz_draw(uint64_t key, uint64_t salt, uint64_t bound);
/* `@near_power`: a power of two below 2^bits, or its negation, or one or two beside those. */
uint64_t fz_near_power(uint64_t key, uint64_t salt, uint64_t bits);

#endif
