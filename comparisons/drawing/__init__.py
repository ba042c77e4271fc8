"""What problems draw with: charts, sections, 3D scenes, and numbers in the units shown."""
