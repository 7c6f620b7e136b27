"""Great Expectations over the marts."""
