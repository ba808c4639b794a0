"""The sections of a ruleset that map names to rules."""

SECTIONS = (
    "data",
    "parameters",
    "series",
    "bonds",
    "default_rates",
    "curves",
    "calm",
    "products",
    "patterns",
    "allocations",
    "policies",
    "eligibility",
    "portfolios",
    "scenarios",
)
