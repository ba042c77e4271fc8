"""The rakes in a pile schedule: how a cell gives one, which columns do, and which only suggest one."""
