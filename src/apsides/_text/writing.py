"""Writes a file whole or not at all, and keeps a name as text in a spreadsheet."""

import gzip
import io
import os
import re
import secrets
import shutil
from pathlib import Path

from apsides._text.source import Source

_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(r?uary|ch|il|e|y|ust|t|t?ember|ober)?"
_VALUE = rf"[\W\d]*({_MONTH}|(?<=\d)e(?=[-+\d])|true|false)?[\W\d]*|\d\d?(:\d\d)* [ap]m?"
_NOT_TEXT = re.compile(rf"(?i)(?!\(\d+\) )\W.*|{_VALUE}")  # a formula, a number, a date or a time


def guarded(name: str) -> str:
    """With the apostrophe that marks a cell as text, if it needs one."""
    return f"'{name}" if _NOT_TEXT.fullmatch(name) else name


def unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and guarded(cell[1:]) == cell else cell


def write_text(text: str, file: Source) -> None:
    if not isinstance(file, (str, os.PathLike)):
        if not hasattr(file, "write") or isinstance(file, (io.RawIOBase, io.BufferedIOBase)):
            raise TypeError(f"file must be a path, or a file open for writing text; got {file!r}")
        file.write(text)
        return
    # Excel takes a file for UTF-8 only if it has the byte-order mark.
    data, path = text.encode("ascii" if text.isascii() else "utf-8-sig"), Path(file)
    data = gzip.compress(data) if path.suffix == ".gz" else data
    if path.exists() and not path.is_file():  # a pipe or a device must not be replaced
        path.write_bytes(data)
        return
    path = path.resolve()
    draft = path.with_name(f".{path.name[:100]}.{secrets.token_hex(4)}")
    try:
        with open(draft, "xb") as opened:
            if path.exists():
                path.open("ab").close()  # it fails if the file is read-only
                shutil.copymode(path, draft)
            opened.write(data)
        draft.replace(path)
    except (FileNotFoundError, PermissionError) as error:  # the caller knows nothing of the draft
        raise OSError(error.errno, error.strerror, os.fspath(file)) from None
    finally:
        draft.unlink(missing_ok=True)
