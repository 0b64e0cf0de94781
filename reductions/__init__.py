"""Reductions between problems. Internal: import from `workbench`."""
