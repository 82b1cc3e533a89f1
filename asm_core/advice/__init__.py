"""From a sweep to one plan that a person can carry out."""
