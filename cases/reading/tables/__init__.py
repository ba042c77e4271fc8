"""Tables from CSV and xlsx files, as people save them. `reader.read_table` serves every kind."""
