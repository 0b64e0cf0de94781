"""The search for counterexamples and worst cases."""
