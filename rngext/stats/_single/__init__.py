"""The single tests, their null distributions and their results."""
