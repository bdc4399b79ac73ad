"""Draws the pictures of the manual. Run `python -m docs.figures` in a clone."""
