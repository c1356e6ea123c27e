"""The steps of the config, options and segment flows."""
