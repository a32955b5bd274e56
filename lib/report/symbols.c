#include "report/symbols.h"

#include "bridge/symbols.h"

#include <ctype.h>
#include <stdlib.h>

/* The character of an escape such as `$LT$` or `$u20$`, or 0. */
static char unescaped(const char *at) {
  static const char codes[][6] = {"<$LT$", ">$GT$", "&$RF$", "*$BP$", "($LP$", ")$RP$", ",$C$"};
  for (size_t i = 0; i < SR_COUNT(codes); i++)
    if (sr_starts_with(at, codes[i] + 1)) return codes[i][0];
  if (!sr_starts_with(at, "$u")) return 0;
  char *end;
  unsigned long code = strtoul(at + 2, &end, 16);
  return (char)(*end == '$' && code < 128 ? code : 0);
}

/* Rust's older scheme is C++'s, with escapes in the parts and a hash as the last. */
static const char *without_rust_escapes(sr_arena *arena, const char *name) {
  enum { HASH_DIGITS = 16 };
  const char *hash = strrchr(name, ':');
  if (!hash || hash[1] != 'h' || strspn(hash + 2, "0123456789abcdef") != HASH_DIGITS) return name;
  sr_text text = {.arena = arena};
  for (const char *at = name; at < hash - 1; at++) {
    char plain = unescaped(at);
    if (plain)
      at = strchr(at + 1, '$');
    else if (*at == '.')
      plain = ':';
    else if (!sr_starts_with(at, "_$"))
      plain = *at;
    if (plain) sr_text_add_bytes(&text, &plain, 1);
  }
  return sr_text_string(&text);
}

const char *sr_demangled(sr_arena *arena, const char *symbol) {
  size_t room = sr_llvm_demangle(symbol, NULL, 0) + 1;
  char *text = SR_NEW(arena, char, room);
  sr_llvm_demangle(symbol, text, room);
  return without_rust_escapes(arena, text);
}

const char *sr_last_identifier(sr_arena *arena, const char *symbol) {
  const char *name = sr_demangled(arena, symbol);
  /* An operator has no identifier, and its sign would upset the count of brackets. */
  if (strstr(name, "operator")) return "";
  const char *start = name;
  size_t length = 0;
  int depth = 0;
  bool after_parameters = false;
  for (const char *at = name; *at; at++) {
    if (strchr("<([{", *at)) {
      after_parameters |= !depth && *at == '(';
      length = depth++ || *at != '{' ? length : 0;
    } else if (strchr(">)]}", *at)) {
      depth -= !(at > name && at[-1] == '-');
    } else if (!depth && *at == ':') {
      after_parameters = false;
    } else if (!depth && !after_parameters && (isalnum((unsigned char)*at) || *at == '_')) {
      if (at != start + length) start = at;
      length = at + 1 - start;
    }
  }
  return sr_copy_bytes(arena, start, length);
}

bool sr_is_from_rustc(LLVMValueRef function) {
  static const char list[] = "llvm.ident";
  static const char prefix[] = "rustc ";
  LLVMModuleRef module = LLVMGetGlobalParent(function);
  if (LLVMGetNamedMetadataNumOperands(module, list) != 1) return false;
  LLVMValueRef entry;
  LLVMGetNamedMetadataOperands(module, list, &entry);
  if (LLVMGetMDNodeNumOperands(entry) != 1) return false;
  LLVMGetMDNodeOperands(entry, &entry);
  unsigned length;
  const char *text = LLVMGetMDString(entry, &length);
  return length >= sizeof prefix - 1 && !memcmp(text, prefix, sizeof prefix - 1);
}
