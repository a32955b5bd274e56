"""The benchmark: builds each workload in several variants, and compares them."""
