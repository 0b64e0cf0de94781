"""Aurora, Jena and Raman, on the weighted partial degree bounded edge packing problem."""
