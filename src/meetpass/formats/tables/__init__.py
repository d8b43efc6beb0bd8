"""What every tabular format shares: sheets of cells, their headings, and the values in them."""
