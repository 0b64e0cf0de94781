"""Domination and covering."""
