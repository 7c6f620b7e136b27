"""Each table and chart, defined once for every output: a query of the shared marts, and a layout."""
