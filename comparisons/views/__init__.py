"""Draw scenes with PyVista. VTK can crash where OpenGL is missing, so it only ever runs in a child process."""
