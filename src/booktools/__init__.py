"""Runs the book's examples and draws its figures. Only `hook` knows about MkDocs."""


class BookError(Exception):
    """A fault in the book. Its message starts with the file and the line."""
