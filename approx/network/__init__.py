"""Network design with weighted degrees, by iterative rounding."""
