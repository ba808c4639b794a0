"""The liability for remaining coverage."""
