/* The C API on api/Inputs/client.ll: its answers, its errors, and an edit. */
#include "../unit/unit.h"

#include <llvm-c/Core.h>
#include <llvm-c/IRReader.h>
#include <math.h>
#include <string.h>
#include <symrange/symrange.h>

static bool is_called(LLVMValueRef value, const char *name) {
  size_t length;
  return !strcmp(LLVMGetValueName2(value, &length), name);
}

static LLVMValueRef find(LLVMValueRef function, const char *name) {
  for (LLVMValueRef at = LLVMGetFirstParam(function); at; at = LLVMGetNextParam(at))
    if (is_called(at, name)) return at;
  for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;
       block = LLVMGetNextBasicBlock(block))
    for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at))
      if (is_called(at, name)) return at;
  unit_fail(__FILE__, __LINE__, name);
}

static sr_order order_of(sr_function *handle, LLVMValueRef a, LLVMValueRef b, sr_signedness reading,
                         LLVMValueRef before) {
  sr_order order = SR_ORDER_NONE;
  CHECK(sr_compare_at(handle, a, b, reading, before, &order) == SR_OK);
  return order;
}

static void check_ranges(sr_function *handle, LLVMValueRef f) {
  LLVMValueRef last = find(f, "last"), low = find(f, "low");
  sr_integer_range range;
  CHECK(sr_integer_range_at(handle, low, last, &range) == SR_OK);
  CHECK(!range.is_empty && range.unsigned_max == 15 && range.signed_min == 0);
  CHECK(sr_integer_range_at(handle, low, find(f, "never"), &range) == SR_OK && range.is_empty);
  CHECK(sr_integer_range_at(handle, find(f, "rows"), find(f, "inside"), &range) == SR_OK);
  CHECK(range.unsigned_min == 1 && range.unsigned_max == UINT64_MAX);
  CHECK(sr_integer_range_at(handle, LLVMConstAllOnes(LLVMTypeOf(low)), last, &range) == SR_OK);
  CHECK(range.unsigned_min == 255 && range.signed_max == -1);
  sr_float_range real;
  CHECK(sr_float_range_at(handle, find(f, "size"), last, &real) == SR_OK);
  CHECK(real.min == 0 && isinf(real.max) && real.may_be_nan);
  const char *text;
  CHECK(sr_describe_at(handle, find(f, "i"), find(f, "inside"), &text) == SR_OK);
  CHECK_OR(!strcmp(text, "[0 : umax - 1]; unsigned [0 : %rows - 1]"), puts(text));
}

static void check_comparisons(sr_function *handle, LLVMValueRef f) {
  LLVMValueRef i = find(f, "i"), j = find(f, "j"), rows = find(f, "rows");
  LLVMValueRef columns = find(f, "columns"), inside = find(f, "inside"), last = find(f, "last");
  CHECK(order_of(handle, i, rows, SR_AS_UNSIGNED, inside) == SR_ORDER_LESS);
  CHECK(order_of(handle, i, rows, SR_AS_UNSIGNED, last) == SR_ORDER_UNKNOWN);
  CHECK(order_of(handle, i, i, SR_AS_SIGNED, last) == SR_ORDER_EQUAL);
  CHECK(order_of(handle, i, rows, SR_AS_SIGNED, inside) & SR_ORDER_GREATER);
  CHECK(order_of(handle, rows, inside, SR_AS_UNSIGNED, find(f, "large")) ==
        SR_ORDER_GREATER_OR_EQUAL);
  CHECK(order_of(handle, find(f, "low"), LLVMConstInt(LLVMTypeOf(i), 16, false), SR_AS_SIGNED,
                 last) == SR_ORDER_LESS);
  sr_product index[] = {{1, {i, columns}}, {1, {j}}, {1, {NULL}}}, size = {1, {rows, columns}};
  sr_order order;
  for (size_t count = 2; count <= 3; count++) {
    CHECK(sr_compare_expressions_at(handle, (sr_expression){index, count},
                                    (sr_expression){&size, 1}, SR_AS_UNSIGNED, inside,
                                    &order) == SR_OK);
    CHECK(order == (count == 2 ? SR_ORDER_LESS : SR_ORDER_LESS_OR_EQUAL));
  }
}

static void check_errors(sr_function *handle, LLVMValueRef f, LLVMModuleRef module) {
  LLVMValueRef other = LLVMGetNamedFunction(module, "other"), i = find(f, "i"),
               last = find(f, "last");
  const struct {
    LLVMValueRef value, before;
    sr_status status;
  } misuses[] = {
      {NULL, last, SR_ERROR_NULL},
      {i, NULL, SR_ERROR_NULL},
      {i, i, SR_ERROR_POINT},
      {i, find(f, "merged"), SR_ERROR_POINT},
      {i, find(other, "elsewhere"), SR_ERROR_POINT},
      {i, find(f, "unreached"), SR_ERROR_UNREACHABLE},
      {find(other, "foreign"), last, SR_ERROR_FOREIGN_VALUE},
      {find(f, "inside"), last, SR_ERROR_NOT_DOMINATING},
      {last, last, SR_ERROR_NOT_DOMINATING},
      {find(f, "size"), last, SR_ERROR_TYPE},
      {find(f, "wide"), last, SR_ERROR_TYPE},
      {find(f, "huge"), last, SR_ERROR_TYPE},
  };
  sr_integer_range range;
  for (size_t k = 0; k < sizeof misuses / sizeof *misuses; k++) {
    sr_status status = sr_integer_range_at(handle, misuses[k].value, misuses[k].before, &range);
    CHECK_OR(status == misuses[k].status, printf("%zu: %s\n", k, sr_status_text(status)));
  }
  sr_order order;
  sr_function *none = NULL;
  CHECK(sr_integer_range_at(NULL, i, last, &range) == SR_ERROR_NULL);
  CHECK(sr_compare_at(handle, i, find(f, "size"), SR_AS_SIGNED, last, &order) == SR_ERROR_TYPE);
  CHECK(sr_analyze(LLVMGetNamedFunction(module, "declared"), 0, &none) == SR_ERROR_NO_BODY);
  CHECK(sr_analyze(i, 0, &none) == SR_ERROR_NO_BODY);
  CHECK(sr_analyze(f, -1, &none) == SR_ERROR_ARGUMENT && !none);
}

static void check_edit(sr_function *handle, LLVMValueRef f, LLVMContextRef context) {
  LLVMValueRef last = find(f, "last"), low = find(f, "low");
  LLVMBuilderRef builder = LLVMCreateBuilderInContext(context);
  LLVMPositionBuilderBefore(builder, last);
  LLVMValueRef twice = LLVMBuildAdd(builder, low, low, "");
  LLVMDisposeBuilder(builder);
  sr_integer_range range;
  CHECK(sr_integer_range_at(handle, twice, last, &range) == SR_ERROR_STALE);
  sr_invalidate(handle);
  CHECK(sr_integer_range_at(handle, twice, last, &range) == SR_OK && range.unsigned_max == 30);
}

static void check_budget(LLVMValueRef f) {
  sr_function *handle;
  CHECK(sr_analyze(f, 1, &handle) == SR_OK);
  CHECK(order_of(handle, find(f, "i"), find(f, "j"), SR_AS_SIGNED, find(f, "inside")) ==
        SR_ORDER_UNKNOWN);
  CHECK(sr_ran_out_of_budget(handle));
  sr_release(handle);
}

int main(int argc, char **argv) {
  LLVMContextRef context = LLVMContextCreate();
  LLVMMemoryBufferRef buffer;
  LLVMModuleRef module;
  char *error;
  CHECK(argc == 2 && !LLVMCreateMemoryBufferWithContentsOfFile(argv[1], &buffer, &error));
  CHECK_OR(!LLVMParseIRInContext(context, buffer, &module, &error), puts(error));
  LLVMValueRef f = LLVMGetNamedFunction(module, "grid");
  sr_function *handle;
  CHECK(sr_analyze(f, 0, &handle) == SR_OK);
  check_ranges(handle, f);
  check_comparisons(handle, f);
  check_errors(handle, f, module);
  check_edit(handle, f, context);
  check_budget(f);
  sr_release(handle);
  LLVMContextDispose(context);
  return 0;
}
