"""What the network design problems share: cuts, loads, and their linear programs."""
