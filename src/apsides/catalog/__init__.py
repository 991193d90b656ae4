"""Named bodies and their orbits, read from the files of the MPC, JPL and others."""

from apsides.catalog._catalog import Catalog, rows_for, with_orbits
from apsides.catalog._designations import packed, unpacked
from apsides.catalog._formats import format_of
from apsides.catalog._names import NameIndex, listed
from apsides.catalog._read import read_elements, read_mpc
from apsides.catalog._write import write_elements

__all__ = ["Catalog", "read_elements", "read_mpc", "write_elements"]
# These are for the rest of the library.
__all__ += ["NameIndex", "format_of", "listed", "packed", "rows_for", "unpacked", "with_orbits"]
