"""What a problem is, and its optimum. Internal: import from `workbench`."""
