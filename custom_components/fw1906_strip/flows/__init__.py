"""The steps of the config, options, run and segment flows."""
