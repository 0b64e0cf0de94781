"""Capacitated matchings and edge covers in general graphs, in polynomial time."""
