"""The tables that are drawn from all the portfolios together."""
