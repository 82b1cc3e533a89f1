"""Pure functions from results to Plotly figures, replays and reports."""
