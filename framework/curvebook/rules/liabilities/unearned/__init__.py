"""Remaining coverage under the PAA from unearned premium, and its test for onerous groups."""
