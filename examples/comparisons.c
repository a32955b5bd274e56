/* A client of the C API. For each integer comparison in an IR file, it prints the ranges of the
 * operands and the order between them. */
#include <llvm-c/Core.h>
#include <llvm-c/IRReader.h>
#include <stdio.h>
#include <symrange/symrange.h>

static sr_status print_comparison(sr_function *ranges, LLVMValueRef test) {
  static const char *const orders[] = {"never", "<", "==", "<=", ">", "!=", ">=", "?"};
  LLVMValueRef left = LLVMGetOperand(test, 0);
  LLVMValueRef right = LLVMGetOperand(test, 1);
  sr_signedness reading = LLVMGetICmpPredicate(test) >= LLVMIntSGT ? SR_AS_SIGNED : SR_AS_UNSIGNED;
  const char *texts[2];
  sr_order order;
  sr_status status = sr_describe_at(ranges, left, test, &texts[0]);
  if (status == SR_OK) status = sr_describe_at(ranges, right, test, &texts[1]);
  if (status == SR_OK) status = sr_compare_at(ranges, left, right, reading, test, &order);
  if (status == SR_OK)
    printf("    left:  %s\n    right: %s\n    order: %s\n", texts[0], texts[1], orders[order]);
  return status;
}

static void print_function(LLVMValueRef function) {
  sr_function *ranges;
  if (sr_analyze(function, 0, &ranges) != SR_OK) return; /* a declaration */
  for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;
       block = LLVMGetNextBasicBlock(block))
    for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at)) {
      if (!LLVMIsAICmpInst(at)) continue;
      char *line = LLVMPrintValueToString(at);
      puts(line);
      LLVMDisposeMessage(line);
      sr_status status = print_comparison(ranges, at);
      if (status != SR_OK) printf("    %s\n", sr_status_text(status));
    }
  sr_release(ranges);
}

int main(int argc, char **argv) {
  if (argc != 2) {
    (void)fprintf(stderr, "usage: %s FILE.ll\n", argv[0]);
    return 2;
  }
  LLVMContextRef context = LLVMContextCreate();
  LLVMMemoryBufferRef buffer;
  LLVMModuleRef module;
  char *error;
  bool failed = LLVMCreateMemoryBufferWithContentsOfFile(argv[1], &buffer, &error) ||
                LLVMParseIRInContext(context, buffer, &module, &error);
  if (failed) {
    (void)fprintf(stderr, "%s: %s\n", argv[1], error);
    LLVMDisposeMessage(error);
  }
  for (LLVMValueRef at = failed ? NULL : LLVMGetFirstFunction(module); at;
       at = LLVMGetNextFunction(at))
    print_function(at);
  LLVMContextDispose(context);
  return failed;
}
