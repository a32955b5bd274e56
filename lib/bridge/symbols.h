/* LLVM's demangler. */
#ifndef SR_BRIDGE_SYMBOLS_H
#define SR_BRIDGE_SYMBOLS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Demangles a symbol of C++ or Rust, and copies any other. Like snprintf, it writes at most `room`
 * bytes and returns the full length. */
size_t sr_llvm_demangle(const char *symbol, char *text, size_t room);

#ifdef __cplusplus
}
#endif

#endif
