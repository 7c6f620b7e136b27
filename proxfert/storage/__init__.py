"""The warehouse file: connections, drafts, and whether it is up to date."""
