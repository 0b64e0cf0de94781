"""Partial degree bounded edge packing and its relatives."""
