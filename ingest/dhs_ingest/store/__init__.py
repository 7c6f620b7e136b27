"""The raw schema, its migrations, and what writes to it."""
