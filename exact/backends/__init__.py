"""From the solver-neutral model to a solver."""
