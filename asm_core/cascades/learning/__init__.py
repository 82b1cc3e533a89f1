"""A product that is not known, and is learnt from its own cascades."""
