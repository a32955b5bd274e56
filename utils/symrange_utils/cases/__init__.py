"""The runner of test/cases."""
