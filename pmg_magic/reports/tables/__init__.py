"""Questions to a table: `column`, `where` and `sort by`."""
