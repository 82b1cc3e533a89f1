"""Networks: the data structure, their communities and their layouts."""
