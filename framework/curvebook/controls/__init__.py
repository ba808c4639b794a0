"""Controls on the data that a run has read. Each is a small function, named by the code of its finding."""
