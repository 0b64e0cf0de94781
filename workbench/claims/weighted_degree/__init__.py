"""The claims of Fukunaga and Nagamochi, "Network Design with Weighted Degree Constraints"."""
