#include "report/record.h"

#include "ir/calls.h"
#include "support/store.h"

#include <errno.h>
#include <stdlib.h>

static const char *record_path(void) {
  const char *path = getenv("SYMRANGE_RECORD");
  return path ? path : "";
}

bool sr_has_record(void) { return *record_path(); }

static const char *quoted(sr_arena *arena, sr_llvm_text text) {
  size_t room = sr_llvm_escape_yaml(text, NULL, 0) + 1;
  char *escaped = SR_NEW(arena, char, room);
  sr_llvm_escape_yaml(text, escaped, room);
  return SR_JOIN(arena, "\"", escaped, "\"");
}

/* A leading \1 only tells LLVM not to mangle the name. */
static sr_llvm_text symbol_of(LLVMValueRef function) {
  sr_llvm_text name;
  name.at = LLVMGetValueName2(function, &name.length);
  return name.length && name.at[0] == '\1' ? (sr_llvm_text){name.at + 1, name.length - 1} : name;
}

static void add_line(sr_text *out, const char *key, const char *value) {
  sr_text_add(out, SR_JOIN(out->arena, key, ": ", value, "\n"));
}

static void add_argument(sr_text *out, const char *key, sr_llvm_text value) {
  sr_text_add(out, "  - ");
  add_line(out, key, quoted(out->arena, value));
}

static void add_heading(sr_text *out, const char *tag, const char *name, LLVMValueRef function,
                        const sr_remark_details *details) {
  sr_arena *arena = out->arena;
  sr_text_add(out, SR_JOIN(arena, "--- !", tag, "\n"));
  add_line(out, "Pass", "symrange");
  add_line(out, "Name", name);
  if (details->has_position)
    add_line(out, "DebugLoc",
             SR_JOIN(arena, "{ File: ", quoted(arena, details->file),
                     ", Line: ", sr_int_text(arena, details->line),
                     ", Column: ", sr_int_text(arena, details->column), " }"));
  add_line(out, "Function", quoted(arena, symbol_of(function)));
  if (details->has_hotness) add_line(out, "Hotness", sr_int_text(arena, details->hotness));
  sr_text_add(out, "Args:\n");
}

static void add_arguments(sr_text *out, LLVMModuleRef module, const sr_remark_part *parts,
                          unsigned count) {
  for (unsigned i = 0; i < count; i++)
    if (parts[i].text && *parts[i].text)
      add_argument(out, parts[i].key ? parts[i].key : "String",
                   (sr_llvm_text){parts[i].text, strlen(parts[i].text)});
  sr_llvm_text name;
  name.at = LLVMGetModuleIdentifier(module, &name.length);
  add_argument(out, "Module", name);
}

static void append(const char *tag, const char *name, LLVMValueRef function,
                   const sr_remark_details *details, const sr_remark_part *parts, unsigned count) {
  if (!sr_has_record()) return;
  LLVMModuleRef module = LLVMGetGlobalParent(function);
  sr_arena arena = {0};
  sr_text out = {.arena = &arena};
  add_heading(&out, tag, name, function, details);
  add_arguments(&out, module, parts, count);
  sr_text_add(&out, "...\n");
  if (!sr_append_to_file(&out, record_path())) {
    const char *cause = strerror(errno);
    sr_llvm_error(LLVMGetModuleContext(module),
                  SR_JOIN(&arena, "symrange: ", record_path(), ": ", cause));
  }
  sr_arena_free(&arena);
}

void sr_record_remark(const sr_remark *remark, const sr_remark_details *details,
                      const sr_remark_part *parts, unsigned count) {
  LLVMValueRef function =
      LLVMIsAFunction(remark->where) ? remark->where : sr_function_of(remark->where);
  append(remark->kind == SR_REMARK_PASSED ? "Passed" : "Missed", remark->name, function, details,
         parts, count);
}

void sr_record_compiled(LLVMValueRef function, const char *inlined) {
  append("Analysis", "FunctionCompiled", function, &(sr_remark_details){0},
         &(sr_remark_part){"Inlined", inlined}, 1);
}
