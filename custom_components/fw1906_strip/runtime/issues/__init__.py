"""The repair issues, which tell users why a strip is not as it should be."""
