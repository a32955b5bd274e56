#include "symbols.h"

#include "glue.h"
#include "run/world.h"
#include "support/text.h"

#include <llvm-c/Object.h>
#include <llvm-c/Target.h>
#include <stdio.h>

typedef SR_VECTOR(const char *) names;

/* Not every small target has exceptions or thread-locals. */
static void retarget(LLVMModuleRef module, LLVMTargetMachineRef target) {
  fz_set_target(module, target);
  fz_must(fz_run_passes(module, target, NULL, "function(lower-invoke)"));
  for (LLVMValueRef global = LLVMGetFirstGlobal(module); global; global = LLVMGetNextGlobal(global))
    LLVMSetThreadLocal(global, false);
}

/* A kernel's driver needs most of the library, and would hide what the kernel needs. */
static void drop_unoptimised(LLVMModuleRef module) {
  unsigned kind = LLVMGetEnumAttributeKindForName("optnone", strlen("optnone"));
  LLVMValueRef entry = LLVMGetFirstFunction(module);
  while (entry && !fz_is_case(entry)) entry = LLVMGetNextFunction(entry);
  if (entry && LLVMGetEnumAttributeAtIndex(entry, LLVMAttributeFunctionIndex, kind))
    LLVMDeleteFunction(entry);
}

/* The plain operation behind a product, a quotient or a remainder, or 0. */
static LLVMOpcode costly_operation(LLVMValueRef instruction) {
  LLVMOpcode opcode = LLVMGetInstructionOpcode(instruction);
  size_t length;
  if (LLVMIsAIntrinsicInst(instruction))
    return strstr(LLVMGetValueName2(LLVMGetCalledValue(instruction), &length), "mul.with") ? LLVMMul
                                                                                           : 0;
  bool divides =
      opcode == LLVMUDiv || opcode == LLVMSDiv || opcode == LLVMURem || opcode == LLVMSRem;
  return divides || opcode == LLVMMul ? opcode : 0;
}

static void exhibit(LLVMModuleRef module, LLVMBuilderRef builder, LLVMValueRef instruction) {
  LLVMValueRef operands[] = {LLVMGetOperand(instruction, 0), LLVMGetOperand(instruction, 1)};
  LLVMTypeRef type = LLVMTypeOf(operands[0]);
  LLVMValueRef function = LLVMAddFunction(
      module, "exhibit", LLVMFunctionType(type, (LLVMTypeRef[]){type, type}, 2, false));
  for (unsigned i = 0; i < 2; i++)
    if (!LLVMIsAConstantInt(operands[i])) operands[i] = LLVMGetParam(function, i);
  LLVMPositionBuilderAtEnd(builder,
                           LLVMAppendBasicBlockInContext(LLVMGetTypeContext(type), function, ""));
  LLVMBuildRet(builder, LLVMBuildBinOp(builder, costly_operation(instruction), operands[0],
                                       operands[1], ""));
}

/* A case may need what its own arithmetic needs, even if LLVM happens to fold that away. So each
 * such operation of `original` gets a function of its own in `module`. */
static void exhibit_arithmetic(LLVMModuleRef original, LLVMModuleRef module) {
  LLVMBuilderRef builder = LLVMCreateBuilderInContext(LLVMGetModuleContext(module));
  for (LLVMValueRef function = LLVMGetFirstFunction(original); function;
       function = LLVMGetNextFunction(function))
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;
         block = LLVMGetNextBasicBlock(block))
      for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at))
        if (costly_operation(at)) exhibit(module, builder, at);
  LLVMDisposeBuilder(builder);
}

static bool is_defined(LLVMModuleRef module, const char *name) {
  LLVMValueRef function = LLVMGetNamedFunction(module, name);
  return function ? !LLVMIsDeclaration(function) : LLVMGetNamedGlobal(module, name) != NULL;
}

/* The symbols of the object file that the module does not define. */
static names find_undefined(sr_arena *arena, LLVMModuleRef module, LLVMTargetMachineRef target) {
  LLVMMemoryBufferRef object = fz_emit_object(target, module);
  char *message;
  LLVMBinaryRef binary = LLVMCreateBinary(object, NULL, &message);
  if (!binary) fz_die("cannot read an object file", message);
  names found = {0};
  LLVMSymbolIteratorRef symbol = LLVMObjectFileCopySymbolIterator(binary);
  LLVMSectionIteratorRef section = LLVMObjectFileCopySectionIterator(binary);
  for (; !LLVMObjectFileIsSymbolIteratorAtEnd(binary, symbol); LLVMMoveToNextSymbol(symbol)) {
    const char *name = LLVMGetSymbolName(symbol);
    LLVMMoveToContainingSection(section, symbol);
    if (LLVMObjectFileIsSectionIteratorAtEnd(binary, section) && !is_defined(module, name))
      SR_PUSH(arena, found, sr_copy_bytes(arena, name, strlen(name)));
  }
  LLVMDisposeSectionIterator(section);
  LLVMDisposeSymbolIterator(symbol);
  LLVMDisposeBinary(binary);
  LLVMDisposeMemoryBuffer(object);
  return found;
}

static bool has_name(const names *list, const char *name) {
  for (uint32_t i = 0; i < list->count; i++)
    if (!strcmp(list->at[i], name)) return true;
  return false;
}

/* Even freestanding code must provide the functions on memory. The case's own externals may be
 * called or not, as LLVM finds code dead or not. */
static bool is_always_there(LLVMModuleRef original, const char *name) {
  return strstr(name, "mem") || LLVMGetNamedFunction(original, name);
}

static bool is_same(LLVMModuleRef first, LLVMModuleRef second) {
  char *texts[] = {LLVMPrintModuleToString(first), LLVMPrintModuleToString(second)};
  bool same = !strcmp(texts[0], texts[1]);
  LLVMDisposeMessage(texts[0]);
  LLVMDisposeMessage(texts[1]);
  return same;
}

static void compare_objects(LLVMModuleRef original, LLVMModuleRef alone, LLVMModuleRef changed,
                            LLVMTargetMachineRef target, fz_findings *findings) {
  sr_arena arena = {0};
  exhibit_arithmetic(original, alone);
  names before = find_undefined(&arena, alone, target);
  names after = find_undefined(&arena, changed, target);
  for (uint32_t i = 0; i < after.count; i++) {
    if (has_name(&before, after.at[i]) || is_always_there(original, after.at[i])) continue;
    findings->verdict = FZ_NEW_SYMBOL;
    snprintf(findings->details, sizeof findings->details, "  needs:  %s", after.at[i]);
  }
  findings->tallies[FZ_CROSS_COMPILED]++;
  sr_arena_free(&arena);
}

void fz_compare_symbols(LLVMTargetMachineRef target, const fz_setup *setup, LLVMModuleRef module,
                        fz_findings *findings) {
  drop_unoptimised(module);
  retarget(module, target);
  LLVMModuleRef alone = LLVMCloneModule(module), changed = LLVMCloneModule(module);
  if (fz_is_default_pipeline(setup->pipeline))
    fz_must(fz_run_passes(alone, target, NULL, setup->pipeline));
  fz_transform_module(target, setup, changed, findings);
  findings->tallies[FZ_CASES]++;
  if (findings->verdict == FZ_PASSED && !is_same(alone, changed))
    compare_objects(module, alone, changed, target, findings);
  LLVMDisposeModule(alone);
  LLVMDisposeModule(changed);
  LLVMDisposeModule(module);
}
