"""One module for each algorithm. `base` has what they share; `taut.solve` chooses among them."""
