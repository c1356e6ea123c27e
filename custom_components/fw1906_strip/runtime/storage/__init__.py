"""The files of a strip, and which mixes are in use."""
