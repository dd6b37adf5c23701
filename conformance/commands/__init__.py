"""The subcommands of `fibercheck`: options in, exit code out."""
