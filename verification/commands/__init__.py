"""The subcommands of `uisel-verify`. Each imports its engines only when it runs."""
