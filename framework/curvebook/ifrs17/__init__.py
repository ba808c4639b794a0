"""The accounting, on arrays and frames. It knows no ruleset and no file."""
