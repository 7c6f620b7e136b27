"""The dictionaries that come with flat files. One module for each language."""
