"""The subcommands of `uisel`. Each module has `register`, and imports heavy libraries only to run."""
