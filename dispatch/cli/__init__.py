"""The commands: a module each, in a folder for each panel of `dispatch --help`."""
