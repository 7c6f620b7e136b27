"""One load: each file is parsed, checked against what is there, and stored."""
