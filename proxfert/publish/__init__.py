"""The marts as a report and as files to share."""
