"""Approximation algorithms, each with its guarantee. Internal: import from `workbench`."""
