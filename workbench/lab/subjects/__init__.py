"""The kinds of claim that the search can be pointed at."""
