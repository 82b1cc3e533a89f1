"""Expected gains where one cascade covers much of the graph, so that sets are too large to keep."""
