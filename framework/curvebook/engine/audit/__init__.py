"""explain, diff, verify and graph."""
