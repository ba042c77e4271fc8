"""The exact settlement of horizontally layered elastic ground under vertical loads, by Hankel transform."""
