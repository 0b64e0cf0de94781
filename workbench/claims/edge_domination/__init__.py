"""Fukunaga and Nagamochi on problems related to the edge dominating set, section by section."""
