"""DHS recodes."""
