/* The case for a seed. It depends on nothing else but LLVM's version. */
#ifndef FZ_GENERATE_CASE_H
#define FZ_GENERATE_CASE_H

#include "generate/family.h"
#include "host.h"

/* A module whose entry function ends quickly, with defined behaviour, on a good share of inputs. */
LLVMModuleRef fz_generate(const fz_host *host, uint64_t seed, fz_family family);

#endif
