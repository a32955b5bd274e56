"""utils/plant: faults in the plugin that `symrange verify` must refute."""
