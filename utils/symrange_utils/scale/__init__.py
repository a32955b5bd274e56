"""utils/scale: large functions and large modules."""
