"""From the chosen cells to values, and what is said of a cell that is no value."""
