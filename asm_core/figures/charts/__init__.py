"""Charts that Plotly draws."""
