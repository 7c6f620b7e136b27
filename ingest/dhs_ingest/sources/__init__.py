"""What a table is: which survey, and what its columns mean. One folder for each source."""
