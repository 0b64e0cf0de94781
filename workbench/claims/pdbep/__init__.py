"""Aurora, Singh and Mehta, on partial degree bounded edge packing with arbitrary bounds."""
