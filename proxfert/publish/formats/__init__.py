"""Each format only writes: a composed document, or the shared marts as they are."""
