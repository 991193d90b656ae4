"""Writes the real output into the examples of some pages: python -m booktools PAGE.md ..."""

import sys
from pathlib import Path

from booktools import BookError
from booktools.checks.sessions import with_fresh_output

if __name__ == "__main__":
    for page in map(Path, sys.argv[1:]):
        try:
            fresh = with_fresh_output(page.read_text("utf-8"), str(page))
        except BookError as error:
            sys.exit(str(error))
        page.write_text(fresh, "utf-8", newline="\n")
