"""utils/fuzz: our generator, Csmith and llvm-stress."""
