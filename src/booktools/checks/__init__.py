"""Checks the book: its blocks as doctests, and its examples over their ranges."""
