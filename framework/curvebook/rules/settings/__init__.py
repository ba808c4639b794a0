"""The parts of a ruleset that state choices and calculate nothing."""
