/* Where in the source a check is reported. Positions are debug locations, and may be null. */
#ifndef SR_REPORT_POSITIONS_H
#define SR_REPORT_POSITIONS_H

#include "support/text.h"

#include <llvm-c/Core.h>

/* The position of an instruction; null for any other value, and for line 0. */
LLVMMetadataRef sr_position_of(LLVMValueRef value);
/* That of a check's branch or switch. `failure` is its reporting call, and may be null. */
LLVMMetadataRef sr_branch_position(sr_arena *arena, LLVMValueRef terminator, LLVMValueRef failure);
/* That of one test in the condition of a branch at `whole`. LLVM may have merged several checks
 * into that branch. */
LLVMMetadataRef sr_part_position(sr_arena *arena, LLVMValueRef test, LLVMMetadataRef whole);

/* Whether a position is in a system header, or in Rust's standard library. */
bool sr_is_in_library(sr_arena *arena, LLVMMetadataRef position);
/* The name of the function that a position is written in. `near` is any value of its module. */
const char *sr_position_function(sr_arena *arena, LLVMValueRef near, LLVMMetadataRef position);
/* Its symbol. */
const char *sr_position_symbol(sr_arena *arena, LLVMMetadataRef position);

/* The position itself, unless it is in a system library that was inlined into the user's code:
 * then the call that the user wrote. */
LLVMMetadataRef sr_user_position(sr_arena *arena, LLVMMetadataRef position);
/* `file:line`. */
const char *sr_position_text(sr_arena *arena, LLVMMetadataRef position);
/* The same with the directory that the file's name is relative to. */
const char *sr_full_position_text(sr_arena *arena, LLVMMetadataRef position);
/* The same without the file's directory, for a message. */
const char *sr_short_position_text(sr_arena *arena, LLVMMetadataRef position);
/* The user's call of the user's function that a position was inlined from, or null. */
LLVMMetadataRef sr_call_site(sr_arena *arena, LLVMMetadataRef position);
/* The directory that the position's file name is relative to. May be empty. */
const char *sr_position_directory(sr_arena *arena, LLVMMetadataRef position);
/* Equal for the copies of one piece of inlined code. */
uint64_t sr_position_hash(LLVMMetadataRef position);

/* When LLVM merges two branches into one, it drops the second's position. These keep a note of it
 * on its test and its failure call, in `!annotation`, which LLVM carries along and never acts on.
 */
void sr_note_positions(LLVMValueRef function);
void sr_drop_position_notes(LLVMValueRef function);

#endif
