"""The exact worst ratio over all weights on one graph."""
