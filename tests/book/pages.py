"""The text of every page, by its path from the top of the project."""

import os
from pathlib import Path

from booktools.pages import notebooks

DRAWS = int(os.environ.get("APSIDES_DRAWS", 40))  # besides both ends of every limit
ROOT = Path(__file__).parents[2]
MARKDOWN = {
    path.relative_to(ROOT).as_posix(): path.read_text("utf-8")
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
}
NOTEBOOKS = {
    path.relative_to(ROOT).as_posix(): notebooks.prose(path.read_text("utf-8"))
    for path in sorted(ROOT.glob("docs/notebooks/*.py"))
}
PAGES = MARKDOWN | NOTEBOOKS
CHAPTERS = [path for path in MARKDOWN if path.count("/") == 2 and "reference" not in path]
