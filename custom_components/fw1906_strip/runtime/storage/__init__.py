"""The files of a strip."""
