"""The built-in problems: fields, checker and model."""
