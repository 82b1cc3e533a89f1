"""Networks: the data structure, the built-in graphs and their pictures."""
