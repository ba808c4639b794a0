"""The `remaining_coverage` of a portfolio."""
