"""Covering problems as rows to be met: data reduction, and solvers for what it leaves."""
