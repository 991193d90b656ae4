"""Named bodies and their orbits, read from the files of the MPC, JPL and others."""

from apsides.catalog._catalog import Catalog, with_orbits
from apsides.catalog._designations import packed, unpacked
from apsides.catalog._formats import format_of
from apsides.catalog._names import NameIndex
from apsides.catalog._read import read_elements, read_mpc
from apsides.catalog._write import write_elements

# `Catalog`, the readers and the writer are public. The others are for the rest of the library.
__all__ = [
    "Catalog",
    "NameIndex",
    "format_of",
    "packed",
    "read_elements",
    "read_mpc",
    "unpacked",
    "with_orbits",
    "write_elements",
]
