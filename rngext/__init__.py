"""The classical generators of simulation as NumPy bit generators."""
