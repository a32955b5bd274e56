/* The evidence, from the best to the weakest: the failure's function or trap code, its message, the
 * library function that the check was inlined from, and the shape of the test. */
#include "report/kinds.h"

#include "bridge/bridge.h"
#include "ir/metadata.h"
#include "report/names.h"
#include "report/positions.h"
#include "report/symbols.h"

#include <llvm-c/DebugInfo.h>
#include <llvm/Config/llvm-config.h>

/* A text is of a kind if it contains one of the words, which `|` separates. The first row wins. */
typedef struct {
  const char *kind, *words;
} clue;

/* UBSan has one handler for null, alignment and size. The test tells them apart. */
static const char pointer_use[] = "pointer use";

static const clue in_callees[] = {
    {"allocation", "length_error|bad_alloc|bad_array_new_length|capacity_overflow|alloc_error|"
                   "raw_vec::handle_error"},
    {"throw", "_throw|throw_|rethrow|__cxa_bad_|resume_unwind"},
    {"fortify", "_chk|__fortify_fail"},
    {"shift", "shift_out_of_bounds|shl_overflow|shr_overflow"},
    {"division", "divrem_overflow|_by_zero|div_overflow|rem_overflow"},
    {"bounds", "local_out_of_bounds|pointer_overflow|__asan_report|len_mismatch"},
    {"index", "out_of_bounds|bounds_check|index_fail|index_len_fail|index_order_fail|"
              "index_overflow_fail|slice_error_fail"},
    {"overflow", "_overflow|implicit_conversion"},
    {"alignment", "alignment_assumption|misaligned_pointer"},
    {"null", "nonnull_|nullability_|null_pointer"},
    {pointer_use, "type_mismatch_v1|handle_type_mismatch"},
};

static const clue in_messages[] = {
    {"index", "out of bounds|out of range|out-of-bounds|called on an empty|mid > len"},
    {"division", "divide by zero|divisor of zero"},
    {"allocation", "capacity overflow"},
    {"overflow", "with overflow"},
};

static const clue in_library_functions[] = {
    {"index", "operator[]|front|back|subspan|remove_prefix|remove_suffix"},
};

static const clue in_plain_callees[] = {
    {"assertion", "assert|panic|unwrap_failed|expect_failed|verbose_abort"},
};

static const char *match(sr_arena *arena, const clue *clues, size_t count, const char *text) {
  for (size_t i = 0; i < count; i++)
    for (const char *word = clues[i].words; *word; word += *word == '|') {
      size_t length = strcspn(word, "|");
      if (strstr(text, sr_copy_bytes(arena, word, length))) return clues[i].kind;
      word += length;
    }
  return NULL;
}

#define MATCH(arena, clues, text) match(arena, clues, SR_COUNT(clues), text)

/* The operand of llvm.ubsantrap is Clang's number for the handler that it stands for. */
static const char *kind_of_trap_code(LLVMValueRef trap) {
  /* LLVM's own bounds checks number their traps at will. Clang's alone have weighted branches.
   * In LLVM 19 they have none, and LLVM's own checks call llvm.trap. */
  LLVMUseRef entry = LLVMGetFirstUse(LLVMBasicBlockAsValue(LLVMGetInstructionParent(trap)));
  while (entry &&
         !(LLVMIsAInstruction(LLVMGetUser(entry)) && sr_has_metadata(LLVMGetUser(entry), "prof")))
    entry = LLVMGetNextUse(entry);
  if (!entry && LLVM_VERSION_MAJOR > 19) return NULL;
  LLVMValueRef code = LLVMGetOperand(trap, 0);
  static const char *const kinds[] = {
      [0] = "overflow",   [3] = "division", [5] = "overflow", [7] = "overflow",  [12] = "overflow",
      [13] = "overflow",  [14] = "null",    [15] = "null",    [16] = "null",     [17] = "null",
      [18] = "index",     [19] = "bounds",  [20] = "shift",   [21] = "overflow", [22] = pointer_use,
      [23] = "alignment", [24] = "bounds"};
  sr_uint number = LLVMIsAConstantInt(code) ? (sr_uint)sr_llvm_constant(code) : 1;
  return number < SR_COUNT(kinds) ? kinds[number] : "bounds";
}

/* The strings that a failure is passed, and the message of a trap. */
static const char *message_of(sr_arena *arena, LLVMValueRef failure) {
  LLVMMetadataRef at = LLVMInstructionGetDebugLoc(failure);
  const char *text = at ? sr_position_function(arena, failure, at) : "";
  if (!sr_starts_with(text, "__clang_trap_msg")) text = "";
  for (unsigned i = 0; i < LLVMGetNumArgOperands(failure); i++) {
    LLVMValueRef global = LLVMIsAGlobalVariable(LLVMGetOperand(failure, i));
    LLVMValueRef string = global ? LLVMGetInitializer(global) : NULL;
    if (!string || !LLVMIsAConstantDataArray(string) || !LLVMIsConstantString(string)) continue;
    size_t length;
    const char *bytes = LLVMGetAsString(string, &length);
    text = SR_JOIN(arena, text, " ", sr_copy_bytes(arena, bytes, length));
  }
  return text;
}

/* `null`, `alignment` or `overflow`, if a test has that shape; else null. */
static const char *kind_of_test(const sr_graph *graph, sr_id id, unsigned depth) {
  if (id == SR_NONE) return NULL;
  const sr_node *test = sr_node_at(graph, id);
  if (sr_is_overflow_test(test->op)) return "overflow";
  sr_id parts[2];
  if (depth && sr_logic_of(graph, id, parts) != SR_OPAQUE)
    return kind_of_test(graph, parts[0], depth - 1);
  if (test->op != SR_EQ && test->op != SR_NE) return NULL;
  const sr_node *left = sr_operand(graph, test, 0);
  const sr_node *right = sr_operand(graph, test, 1);
  if (right->op != SR_CONSTANT || right->constant.integer) return NULL;
  if (left->op == SR_AND && sr_is_address(graph, sr_operand(graph, left, 0))) return "alignment";
  return left->is_pointer ? "null" : NULL;
}

const char *sr_check_kind(const sr_graph *graph, LLVMValueRef failure, LLVMMetadataRef position,
                          sr_id test) {
  sr_arena *arena = graph->arena;
  const char *callee = sr_demangled(arena, sr_own_name(arena, LLVMGetCalledValue(failure)));
  const char *shape = kind_of_test(graph, test, SR_MAX_NAME_DEPTH);
  bool has_code = !strcmp(callee, "llvm.ubsantrap");
  const char *kind = has_code ? kind_of_trap_code(failure) : MATCH(arena, in_callees, callee);
  if (has_code && !kind) kind = pointer_use;
  if (kind == pointer_use) return shape ? shape : "bounds";
  if (!kind) kind = MATCH(arena, in_messages, message_of(arena, failure));
  bool is_library = position && sr_is_in_library(arena, position);
  if (!kind && is_library)
    kind = MATCH(arena, in_library_functions, sr_position_function(arena, failure, position));
  if (!kind) kind = MATCH(arena, in_plain_callees, callee);
  if (!kind) kind = shape;
  if (kind) return kind;
  return is_library && !strcmp(callee, "llvm.trap") ? "assertion" : "other";
}

const char *sr_kind_prefix(sr_arena *arena, const char *kind) {
  return strcmp(kind, "other") ? SR_JOIN(arena, kind, " ") : "";
}
