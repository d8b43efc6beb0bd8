"""The working graph and the sheets as PDF and PNG, drawn by matplotlib."""
