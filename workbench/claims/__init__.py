"""The papers' numbered claims, and their algorithms as misprinted."""
