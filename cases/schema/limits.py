"""The largest inputs that pilecheck accepts. Each is checked before memory is taken for it."""

FILE_BYTES = 20_000_000
LAYERS = 1_000
LOADS = 1_000
READINGS = 10_000
TABLE_ROWS = 200_000
TABLE_COLUMNS = 500
SHEET_CELLS = 3_000_000
SWEEP_POINTS = 100_000
