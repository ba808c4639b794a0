"""The `incurred_claims` of a portfolio."""
