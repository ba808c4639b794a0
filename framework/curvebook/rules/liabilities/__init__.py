"""Portfolios and statements: from the ruleset and its data to the arguments of `ifrs17`."""
