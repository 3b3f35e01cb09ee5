"""What `build.py` does. It imports the standard library alone, since it runs before anything is installed."""
