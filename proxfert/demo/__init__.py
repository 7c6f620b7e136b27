"""Simulated surveys, whose true parameters are known."""
