"""Runs the ingest and dbt on a draft of the warehouse."""
