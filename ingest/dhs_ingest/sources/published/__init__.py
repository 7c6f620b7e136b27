"""DHS's published figures, as saved from its API or from STATcompiler."""
