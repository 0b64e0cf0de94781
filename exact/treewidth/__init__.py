"""Dynamic programs over a tree decomposition: one traversal, and the rules of each problem."""
