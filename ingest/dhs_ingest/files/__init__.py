"""Files on disk: finding them, unpacking them, and what their names tell."""
