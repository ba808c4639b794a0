"""The test of whether cover of over a year may be measured under the PAA."""
