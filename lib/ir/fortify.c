#include "ir/fortify.h"

#include "bridge/memory.h"
#include "bridge/splits.h"
#include "ir/calls.h"
#include "ir/nodes.h"
#include "support/text.h"

/* `__NAME_chk`. Its parameters are spelt with a letter each: p is a pointer and i an integer, n is
 * the length and s the size, and the plain function has all but s. */
typedef struct {
  const char *name, *parameters;
} fortified_function;

/* The printf family is not here: it tests its format too, so the plain call would test less. */
static const fortified_function family[] = {
    {"memcpy", "ppns"},      {"memmove", "ppns"},     {"mempcpy", "ppns"},
    {"memset", "pins"},      {"strncpy", "ppns"},     {"stpncpy", "ppns"},
    {"strlcpy", "ppns"},     {"strlcat", "ppns"},     {"wmemcpy", "ppns"},
    {"wmemmove", "ppns"},    {"wmempcpy", "ppns"},    {"wmemset", "pins"},
    {"wcsncpy", "ppns"},     {"wcpncpy", "ppns"},     {"explicit_bzero", "pns"},
    {"read", "ipns"},        {"pread", "ipnis"},      {"pread64", "ipnis"},
    {"recv", "ipnsi"},       {"recvfrom", "ipnsipp"}, {"readlink", "ppns"},
    {"readlinkat", "ippns"}, {"getcwd", "pns"},       {"strcpy", "pps"},
    {"stpcpy", "pps"},       {"strcat", "pps"},       {"strncat", "ppis"},
};

enum { MOST_PARAMETERS = 7 };

static const char prefix[] = "__", suffix[] = "_chk";
enum { PREFIX_LENGTH = sizeof prefix - 1, SUFFIX_LENGTH = sizeof suffix - 1 };

static const fortified_function *find_function(LLVMValueRef callee) {
  size_t length;
  const char *name = LLVMGetValueName2(callee, &length);
  if (length <= PREFIX_LENGTH + SUFFIX_LENGTH || memcmp(name, prefix, PREFIX_LENGTH) != 0 ||
      memcmp(name + length - SUFFIX_LENGTH, suffix, SUFFIX_LENGTH) != 0)
    return NULL;
  length -= PREFIX_LENGTH + SUFFIX_LENGTH;
  for (size_t i = 0; i < SR_COUNT(family); i++)
    if (strlen(family[i].name) == length && !memcmp(family[i].name, name + PREFIX_LENGTH, length))
      return &family[i];
  return NULL;
}

static bool has_parameters(LLVMValueRef call, const char *letters) {
  LLVMTypeRef type = LLVMGetCalledFunctionType(call);
  if (type != LLVMGlobalGetValueType(LLVMGetCalledValue(call)) || LLVMIsFunctionVarArg(type) ||
      LLVMCountParamTypes(type) != strlen(letters))
    return false;
  unsigned size_width = sr_llvm_address_width(LLVMGetGlobalParent(LLVMGetCalledValue(call)));
  for (unsigned i = 0; letters[i]; i++) {
    LLVMTypeRef own = LLVMTypeOf(LLVMGetOperand(call, i));
    if (LLVMGetTypeKind(own) != (letters[i] == 'p' ? LLVMPointerTypeKind : LLVMIntegerTypeKind))
      return false;
    if ((letters[i] == 'n' || letters[i] == 's') && LLVMGetIntTypeWidth(own) != size_width)
      return false;
  }
  return true;
}

static bool has_string(LLVMValueRef function, const char *attribute) {
  return LLVMGetStringAttributeAtIndex(function, LLVMAttributeFunctionIndex, attribute,
                                       strlen(attribute));
}

/* -fno-builtin, -ffreestanding and -fno-builtin-NAME say that a name means nothing. */
static bool may_be_builtin(LLVMValueRef call, const char *plain) {
  LLVMValueRef caller = sr_function_of(call);
  if (sr_llvm_call_has(call, "nobuiltin") || has_string(caller, "no-builtins")) return false;
  sr_arena arena = {0};
  bool is_off = has_string(caller, SR_JOIN(&arena, "no-builtin-", plain)) ||
                has_string(caller, SR_JOIN(&arena, "no-builtin-", prefix, plain, suffix));
  sr_arena_free(&arena);
  return !is_off;
}

static const fortified_function *recognise(LLVMValueRef call) {
  LLVMValueRef callee = LLVMGetCalledValue(call);
  const fortified_function *found = LLVMIsAFunction(callee) ? find_function(callee) : NULL;
  if (!found || !LLVMIsDeclaration(callee) || !has_parameters(call, found->parameters)) return NULL;
  bool is_ordinary = LLVMGetInstructionCallConv(call) == LLVMCCallConv &&
                     !LLVMGetNumOperandBundles(call) && !sr_llvm_must_return(call) &&
                     sr_llvm_writes_memory(call);
  LLVMValueRef size = LLVMGetOperand(call, strcspn(found->parameters, "s"));
  bool is_unlimited = LLVMIsAConstantInt(size) && sr_llvm_constant(size) == -1;
  return is_ordinary && !is_unlimited && may_be_builtin(call, found->name) ? found : NULL;
}

void sr_note_fortified(sr_graph *graph, LLVMValueRef call, sr_id point) {
  const fortified_function *found = recognise(call);
  if (!found) return;
  sr_fortified noted = {call, point, SR_NONE, SR_NONE, strcspn(found->parameters, "s")};
  if (strchr(found->parameters, 'n')) {
    noted.length = sr_operand_node(graph, LLVMGetOperand(call, strcspn(found->parameters, "n")));
    noted.size = sr_operand_node(graph, LLVMGetOperand(call, noted.size_index));
  }
  SR_PUSH(graph->arena, graph->fortified, noted);
}

const char *sr_plain_name_of(LLVMValueRef fortified_call) {
  return find_function(LLVMGetCalledValue(fortified_call))->name;
}

bool sr_may_call_plainly(const sr_fortified *call) {
  LLVMModuleRef module = LLVMGetGlobalParent(LLVMGetCalledValue(call->call));
  const char *name = sr_plain_name_of(call->call);
  LLVMValueRef plain = LLVMGetNamedFunction(module, name);
  if (!plain)
    return !LLVMGetNamedGlobal(module, name) &&
           !LLVMGetNamedGlobalAlias(module, name, strlen(name)) &&
           !LLVMGetNamedGlobalIFunc(module, name, strlen(name));
  LLVMTypeRef parameters[MOST_PARAMETERS];
  unsigned count = 0;
  for (unsigned i = 0, end = LLVMGetNumArgOperands(call->call); i < end; i++)
    if (i != call->size_index) parameters[count++] = LLVMTypeOf(LLVMGetOperand(call->call, i));
  return LLVMIsDeclaration(plain) && LLVMGetFunctionCallConv(plain) == LLVMCCallConv &&
         LLVMGlobalGetValueType(plain) ==
             LLVMFunctionType(LLVMTypeOf(call->call), parameters, count, false);
}

static LLVMValueRef next_instruction(LLVMValueRef function, LLVMValueRef at) {
  if (at && LLVMGetNextInstruction(at)) return LLVMGetNextInstruction(at);
  LLVMBasicBlockRef block =
      at ? LLVMGetNextBasicBlock(LLVMGetInstructionParent(at)) : LLVMGetFirstBasicBlock(function);
  return block ? LLVMGetFirstInstruction(block) : NULL;
}

bool sr_next_check_call(LLVMValueRef function, sr_check_walk *walk) {
  if (!walk->is_past_paths) {
    walk->is_past_paths = !sr_next_failure(function, &walk->paths);
    walk->call = walk->is_past_paths ? NULL : walk->paths.failure;
    if (walk->call) return true;
  }
  while ((walk->call = next_instruction(function, walk->call)))
    if (sr_is_call(walk->call) && recognise(walk->call)) return true;
  return false;
}
