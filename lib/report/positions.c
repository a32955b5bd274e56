#include "report/positions.h"

#include "bridge/remarks.h"
#include "ir/checks.h"
#include "report/types.h"

#include <llvm-c/DebugInfo.h>
#include <stdlib.h>

/* A note is !{!{mark, line, column, file}}, all strings. */
enum { NOTE_MARK, NOTE_LINE, NOTE_COLUMN, NOTE_FILE, NOTE_FIELDS };
static const char note_mark[] = "symrange.position";

typedef const char *file_getter(LLVMMetadataRef file, unsigned *length);

static const char *file_text(sr_arena *arena, LLVMMetadataRef position, file_getter *get) {
  LLVMMetadataRef file = LLVMDIScopeGetFile(LLVMDILocationGetScope(position));
  unsigned length = 0;
  const char *bytes = file ? get(file, &length) : "";
  return sr_copy_bytes(arena, bytes, length);
}

static const char *file_name(sr_arena *arena, LLVMMetadataRef position) {
  return file_text(arena, position, LLVMDIFileGetFilename);
}

const char *sr_position_directory(sr_arena *arena, LLVMMetadataRef position) {
  return file_text(arena, position, LLVMDIFileGetDirectory);
}

const char *sr_position_text(sr_arena *arena, LLVMMetadataRef position) {
  return SR_JOIN(arena, file_name(arena, position), ":",
                 sr_int_text(arena, LLVMDILocationGetLine(position)));
}

const char *sr_full_position_text(sr_arena *arena, LLVMMetadataRef position) {
  return sr_path_under(arena, sr_position_directory(arena, position),
                       sr_position_text(arena, position));
}

const char *sr_position_symbol(sr_arena *arena, LLVMMetadataRef position) {
  sr_llvm_text symbol = sr_llvm_symbol_at(position);
  return sr_copy_bytes(arena, symbol.at, symbol.length);
}

const char *sr_short_position_text(sr_arena *arena, LLVMMetadataRef position) {
  const char *text = sr_position_text(arena, position);
  const char *slash = strrchr(text, '/');
  enum { LONGEST = 48 };
  if (slash) text = slash + 1;
  return strlen(text) > LONGEST ? SR_JOIN(arena, "line ", strrchr(text, ':') + 1) : text;
}

const char *sr_position_function(sr_arena *arena, LLVMValueRef near, LLVMMetadataRef position) {
  LLVMValueRef scope =
      LLVMMetadataAsValue(LLVMGetTypeContext(LLVMTypeOf(near)), LLVMDILocationGetScope(position));
  while (scope && LLVMGetMetadataKind(LLVMValueAsMetadata(scope)) != LLVMDISubprogramMetadataKind)
    scope = sr_metadata_operand(arena, scope, SR_SCOPE_PARENT);
  return sr_metadata_text(arena, scope, SR_SCOPE_NAME);
}

LLVMMetadataRef sr_position_of(LLVMValueRef value) {
  LLVMMetadataRef at =
      value && LLVMIsAInstruction(value) ? LLVMInstructionGetDebugLoc(value) : NULL;
  return at && LLVMDILocationGetLine(at) ? at : NULL;
}

bool sr_is_in_library(sr_arena *arena, LLVMMetadataRef position) {
  static const char *const marks[] = {"/usr/include/", "/usr/local/include/", "/include/c++/",
                                      "/lib/clang/",   "/lib/rustlib/",       "/rust/deps/"};
  const char *path = file_name(arena, position);
  if (*path != '/') path = SR_JOIN(arena, sr_position_directory(arena, position), "/", path);
  for (size_t i = 0; i < SR_COUNT(marks); i++)
    if (strstr(path, marks[i])) return true;
  return strstr(path, "/rustc/") == path || strstr(path, "/usr/src/rustc-") == path;
}

LLVMMetadataRef sr_user_position(sr_arena *arena, LLVMMetadataRef position) {
  for (LLVMMetadataRef at = position; at; at = LLVMDILocationGetInlinedAt(at))
    if (LLVMDILocationGetLine(at) && !sr_is_in_library(arena, at)) return at;
  return position;
}

LLVMMetadataRef sr_call_site(sr_arena *arena, LLVMMetadataRef position) {
  LLVMMetadataRef own = sr_user_position(arena, position);
  LLVMMetadataRef caller = own ? sr_user_position(arena, LLVMDILocationGetInlinedAt(own)) : NULL;
  return caller && LLVMDILocationGetLine(caller) && !sr_is_in_library(arena, caller) ? caller
                                                                                     : NULL;
}

uint64_t sr_position_hash(LLVMMetadataRef position) {
  uint64_t hash = 0;
  for (LLVMMetadataRef at = position; at; at = LLVMDILocationGetInlinedAt(at)) {
    hash = sr_mix(hash, sr_pair_key(LLVMDILocationGetLine(at), LLVMDILocationGetColumn(at)));
    hash = sr_mix(hash, sr_pointer_key(LLVMDIScopeGetFile(LLVMDILocationGetScope(at))));
  }
  return hash;
}

static LLVMContextRef context_of(LLVMValueRef value) {
  return LLVMGetTypeContext(LLVMTypeOf(value));
}

static unsigned note_kind(LLVMValueRef value) { return sr_metadata_kind(value, "annotation"); }

/* Returns whether the instruction's one annotation is a note. */
static bool read_note(sr_arena *arena, LLVMValueRef instruction, const char *fields[NOTE_FIELDS]) {
  LLVMValueRef list =
      LLVMHasMetadata(instruction) ? LLVMGetMetadata(instruction, note_kind(instruction)) : NULL;
  if (!list || LLVMGetMDNodeNumOperands(list) != 1) return false;
  LLVMValueRef note;
  LLVMGetMDNodeOperands(list, &note);
  if (!LLVMIsAMDNode(note) || LLVMGetMDNodeNumOperands(note) != NOTE_FIELDS) return false;
  LLVMValueRef strings[NOTE_FIELDS];
  LLVMGetMDNodeOperands(note, strings);
  for (unsigned i = 0; i < NOTE_FIELDS; i++) {
    unsigned length;
    const char *bytes = LLVMGetMDString(strings[i], &length);
    fields[i] = sr_copy_bytes(arena, bytes, length);
  }
  return !strcmp(fields[NOTE_MARK], note_mark);
}

static void write_note(sr_arena *arena, LLVMValueRef test, LLVMMetadataRef position) {
  const char *fields[NOTE_FIELDS] = {note_mark, sr_int_text(arena, LLVMDILocationGetLine(position)),
                                     sr_int_text(arena, LLVMDILocationGetColumn(position)),
                                     file_name(arena, position)};
  LLVMMetadataRef strings[NOTE_FIELDS];
  for (unsigned i = 0; i < NOTE_FIELDS; i++)
    strings[i] = LLVMMDStringInContext2(context_of(test), fields[i], strlen(fields[i]));
  LLVMMetadataRef note = LLVMMDNodeInContext2(context_of(test), strings, NOTE_FIELDS);
  LLVMMetadataRef list = LLVMMDNodeInContext2(context_of(test), &note, 1);
  LLVMSetMetadata(test, note_kind(test), LLVMMetadataAsValue(context_of(test), list));
}

/* The position that an instruction's note gives, as a frame of `near`; or null. */
static LLVMMetadataRef noted_position(sr_arena *arena, LLVMValueRef noted, LLVMMetadataRef near) {
  const char *fields[NOTE_FIELDS];
  if (!LLVMIsAInstruction(noted) || !read_note(arena, noted, fields)) return NULL;
  for (LLVMMetadataRef at = near; at; at = LLVMDILocationGetInlinedAt(at))
    if (LLVMDILocationGetLine(at) && !strcmp(file_name(arena, at), fields[NOTE_FILE]))
      return LLVMDIBuilderCreateDebugLocation(
          context_of(noted), strtoul(fields[NOTE_LINE], NULL, 10),
          strtoul(fields[NOTE_COLUMN], NULL, 10), LLVMDILocationGetScope(at),
          LLVMDILocationGetInlinedAt(at));
  return NULL;
}

LLVMMetadataRef sr_part_position(sr_arena *arena, LLVMValueRef test, LLVMMetadataRef whole) {
  LLVMMetadataRef own = sr_position_of(test);
  if (!own && test) own = noted_position(arena, test, whole);
  return own ? own : whole;
}

static bool is_trap_message(LLVMMetadataRef scope) {
  return LLVMGetMetadataKind(scope) == LLVMDISubprogramMetadataKind &&
         !LLVMDISubprogramGetLine(scope);
}

/* The position of a failure call that serves one branch alone, or null. Merging two calls leaves a
 * line of 0 in some frame. So does a trap's message, but in a frame of its own. */
static LLVMMetadataRef private_position(LLVMValueRef terminator, LLVMValueRef failure) {
  LLVMValueRef block = failure ? LLVMBasicBlockAsValue(LLVMGetInstructionParent(failure)) : NULL;
  LLVMUseRef entry = block ? LLVMGetFirstUse(block) : NULL;
  if (!entry || LLVMGetNextUse(entry) || LLVMGetUser(entry) != terminator) return NULL;
  LLVMMetadataRef position = LLVMInstructionGetDebugLoc(failure);
  if (position && is_trap_message(LLVMDILocationGetScope(position)))
    position = LLVMDILocationGetInlinedAt(position);
  for (LLVMMetadataRef at = position; at; at = LLVMDILocationGetInlinedAt(at))
    if (!LLVMDILocationGetLine(at)) return NULL;
  return position;
}

/* A check that LLVM moved, or folded into the branch before it, is known by its failure call. */
LLVMMetadataRef sr_branch_position(sr_arena *arena, LLVMValueRef terminator, LLVMValueRef failure) {
  LLVMMetadataRef failed = private_position(terminator, failure);
  LLVMMetadataRef first = failed ? noted_position(arena, failure, failed) : NULL;
  if (first) return first;
  LLVMMetadataRef own = sr_position_of(terminator);
  if (own) return own;
  if (failed) return failed;
  return sr_part_position(arena, LLVMGetOperand(terminator, 0),
                          failure ? LLVMInstructionGetDebugLoc(failure) : NULL);
}

static void note_test(sr_arena *arena, LLVMValueRef test, unsigned depth) {
  const char *fields[NOTE_FIELDS];
  if (!LLVMIsAInstruction(test) || LLVMGetTypeKind(LLVMTypeOf(test)) != LLVMIntegerTypeKind ||
      LLVMGetIntTypeWidth(LLVMTypeOf(test)) != 1)
    return;
  if (LLVMIsABinaryOperator(test) || LLVMIsASelectInst(test)) {
    for (int i = 0; depth && i < LLVMGetNumOperands(test); i++)
      note_test(arena, LLVMGetOperand(test, i), depth - 1);
  } else if (sr_position_of(test) &&
             (!LLVMGetMetadata(test, note_kind(test)) || read_note(arena, test, fields))) {
    write_note(arena, test, sr_user_position(arena, sr_position_of(test)));
  }
}

void sr_note_positions(LLVMValueRef function) {
  sr_arena arena = {0};
  for (sr_failure_walk walk = {0}; sr_next_failure(function, &walk);) {
    note_test(&arena, LLVMGetOperand(walk.terminator, 0), SR_MAX_CONDITION_DEPTH);
    if (sr_position_of(walk.terminator) && private_position(walk.terminator, walk.failure) &&
        !LLVMGetMetadata(walk.failure, note_kind(walk.failure)))
      write_note(&arena, walk.failure, sr_position_of(walk.terminator));
  }
  sr_arena_free(&arena);
}

void sr_drop_position_notes(LLVMValueRef function) {
  sr_arena arena = {0};
  const char *fields[NOTE_FIELDS];
  for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;
       block = LLVMGetNextBasicBlock(block))
    for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at))
      if (read_note(&arena, at, fields)) LLVMSetMetadata(at, note_kind(at), NULL);
  sr_arena_free(&arena);
}
