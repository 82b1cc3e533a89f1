"""The Trade-off page's parts."""
