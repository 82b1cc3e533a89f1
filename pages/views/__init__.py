"""Each page's components, in a package named after the page."""
