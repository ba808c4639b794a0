"""The risk adjustment of the entity as a whole."""
