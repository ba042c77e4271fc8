"""Make scenes ready to draw, and draw them with PyVista. It can crash without OpenGL, so a command uses a child."""
