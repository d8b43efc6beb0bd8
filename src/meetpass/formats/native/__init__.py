"""The formats that hold a scenario as it is: JSON, TOML, the workbook and the table of times."""
