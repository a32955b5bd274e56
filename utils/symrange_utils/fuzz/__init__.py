"""utils/fuzz: our generator, for this machine and for small targets, Csmith and llvm-stress."""
