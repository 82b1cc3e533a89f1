"""Each page's own parts, in a folder of the page's name."""
