"""Certificates: an optimum, with a proof that can be checked without trusting any solver."""

from workbench.certificates.making import admit, certify
from workbench.certificates.reading import certificate_faults, describe

__all__ = ["admit", "certificate_faults", "certify", "describe"]
