"""Each table, defined once for the workbook, Word and LaTeX."""
