"""`auto`: the exact method that picks among the others."""
