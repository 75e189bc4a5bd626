"""What cataloguers know, for every plugin. docs/plugins.md lists the modules."""
