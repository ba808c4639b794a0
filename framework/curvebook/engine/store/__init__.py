"""The results folder: its stored close, its manifest, and how it is replaced."""
