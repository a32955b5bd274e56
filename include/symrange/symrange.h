/* SymRange's C API: ranges and comparisons of the values in an LLVM function. See docs/api.md.
 *
 * An answer holds in every execution without undefined behaviour in which the values that were
 * asked about are not poison. Nothing here changes the IR. A handle serves one thread at a time. */
#ifndef SYMRANGE_SYMRANGE_H
#define SYMRANGE_SYMRANGE_H

#include <llvm-c/Types.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SR_API __attribute__((visibility("default")))

/* On an error, a function's results are left as they were. */
typedef enum {
  SR_OK,
  SR_ERROR_NULL,
  SR_ERROR_ARGUMENT,
  SR_ERROR_LLVM_VERSION,
  SR_ERROR_NO_BODY,
  SR_ERROR_POINT,
  SR_ERROR_UNREACHABLE,
  SR_ERROR_FOREIGN_VALUE,
  SR_ERROR_NOT_DOMINATING,
  SR_ERROR_TYPE,
  SR_ERROR_STALE
} sr_status;

/* A sentence that names the cause. Never null. */
SR_API const char *sr_status_text(sr_status status);
/* Such as "0.1.0". */
SR_API const char *sr_version(void);

/* The analysis of one function. Ranges are computed when they are asked for, and remembered. */
typedef struct sr_function sr_function;

/* The function must be valid IR. `budget` is the number of steps for one query; 0 is the default.
 */
SR_API sr_status sr_analyze(LLVMValueRef function, int64_t budget, sr_function **handle);
/* Call it after any edit of the function, before the next question. It also renews the budget. */
SR_API void sr_invalidate(sr_function *handle);
/* Accepts null. */
SR_API void sr_release(sr_function *handle);
/* Whether some answer since the last sr_invalidate was weaker for lack of steps. */
SR_API bool sr_ran_out_of_budget(const sr_function *handle);

/* Each question is about the point just before the instruction `before`, which is not a phi. */

/* A value lies in both intervals. */
typedef struct {
  uint64_t unsigned_min, unsigned_max;
  int64_t signed_min, signed_max;
  bool is_empty; /* the point is never reached with a value; the ends are then zero */
} sr_integer_range;

/* For pointers, and integers of up to 64 bits. */
SR_API sr_status sr_integer_range_at(sr_function *handle, LLVMValueRef value, LLVMValueRef before,
                                     sr_integer_range *range);

typedef struct {
  double min, max; /* min > max if it is no number; -0 is below +0 */
  bool may_be_nan;
} sr_float_range;

/* For float and double. */
SR_API sr_status sr_float_range_at(sr_function *handle, LLVMValueRef value, LLVMValueRef before,
                                   sr_float_range *range);

/* The constant and symbolic ranges as `print<symrange>` shows them. The text lives until the next
 * sr_invalidate or sr_release. */
SR_API sr_status sr_describe_at(sr_function *handle, LLVMValueRef value, LLVMValueRef before,
                                const char **text);

typedef enum { SR_AS_UNSIGNED, SR_AS_SIGNED } sr_signedness;

/* The orders that could not be ruled out, as a set of bits. */
typedef enum {
  SR_ORDER_NONE = 0, /* the point is never reached with these values */
  SR_ORDER_LESS = 1,
  SR_ORDER_EQUAL = 2,
  SR_ORDER_LESS_OR_EQUAL = 3,
  SR_ORDER_GREATER = 4,
  SR_ORDER_NOT_EQUAL = 5,
  SR_ORDER_GREATER_OR_EQUAL = 6,
  SR_ORDER_UNKNOWN = 7
} sr_order;

/* Compares two integers or pointers as numbers, so their widths may differ. */
SR_API sr_status sr_compare_at(sr_function *handle, LLVMValueRef left, LLVMValueRef right,
                               sr_signedness signedness, LLVMValueRef before, sr_order *order);

enum { SR_PRODUCT_FACTORS = 4 };

/* `coefficient` times those of the factors that are not null. */
typedef struct {
  int64_t coefficient;
  LLVMValueRef factors[SR_PRODUCT_FACTORS];
} sr_product;

/* A sum of products. It is computed over the integers, and never wraps. */
typedef struct {
  const sr_product *products;
  size_t count;
} sr_expression;

SR_API sr_status sr_compare_expressions_at(sr_function *handle, sr_expression left,
                                           sr_expression right, sr_signedness signedness,
                                           LLVMValueRef before, sr_order *order);

#ifdef __cplusplus
}
#endif

#endif
