"""From text or bytes to a `Table` of cells, with a module for each notation."""
