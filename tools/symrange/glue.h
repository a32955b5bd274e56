/* What the tool needs of LLVM that its C API lacks. */
#ifndef SR_TOOL_GLUE_H
#define SR_TOOL_GLUE_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Makes LLVM and the C++ runtime call `handler` when they run out of memory. */
void on_failed_allocation(void (*handler)(void));

enum { MD5_DIGITS = 32 };
void md5_in_hex(const char *at, size_t size, char digits[MD5_DIGITS + 1]);

/* A value belongs to its document. Each getter takes null, and gives null or 0 for a wrong type. */
typedef struct json_value json_value;
/* Null, with a message in `problem`, if it is not JSON. The parser recurses on nested values. */
json_value *json_parse(const char *at, size_t size, char *problem, size_t room);
void json_free(json_value *document);
const json_value *json_member(const json_value *object, const char *key);
const json_value *json_item(const json_value *array, size_t index);
bool json_is_array(const json_value *value);
const char *json_string(const json_value *value, size_t *size);
long long json_integer(const json_value *value);

#ifdef __cplusplus
}
#endif

#endif
