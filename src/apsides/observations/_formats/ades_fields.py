"""The fields of ADES, the IAU's format for astrometry, and the other headings that may matter."""

import re
from functools import lru_cache

# These are not ADES's, and are used where it has no name.
NAMES = "designation", "name", "object", "target", "objectname", "objname", "targetname"
BIASES = "biasRA", "biasDec", "biasTime"

# The fields that are used, by their unit, which may follow the name in a heading.
_USED = {
    "": "permID provID trkSub artSat mode stn band sys ctr pos1 pos2 pos3 precTime precRA rmsCorr "
    "sigCorr selAst deprecated obsCenter delay doppler resRA resMag resDelay resDoppler",
    "utc": "obsTime",
    "deg": "ra dec raStar decStar pa rmsPA",
    "arcsec": "rmsRA rmsDec sigRA sigDec precDec deltaRA deltaDec dist rmsDist",
    "s": "rmsTime sigTime uncTime",
    "mag": "mag",
}
FIELDS = {x.lower(): x for x in (*NAMES, *BIASES)} | {
    name.lower() + ending: name
    for unit, names in _USED.items()
    for name in names.split()
    for ending in ("", unit)
}

# Any other heading that suggests one of these is never passed over without a look at its cells.
ERROR = re.compile(
    r"rms|sigma|err|^(ra|dec)?sig(?!n)|^(unc|prec|cov|era|ede|sdra|sdde)|unc(ert|$)|weight|std"
)
FRAME = re.compile(
    r"equinox|epoch|frame|.sys$|^(time)?scale|zone|^tz|cent(er|re)|origin$|^coords?$"
)
NAME = re.compile(r"name|desig|obj|target|body|asteroid|comet|num|id$")
# But these are about brightness or radar, or are ADES's own records of how it was measured.
_HARMLESS = re.compile(r"mag|flux|phot|delay|doppler|^rmsfit$|^(obs|obssub|trk|orb)id$")


@lru_cache(maxsize=1024)
def field_of(heading: str) -> str:
    """ADES's name, or else the heading if it may matter, or else nothing."""
    plain = re.sub(r"[\W_]", "", heading.lower())
    if plain in FIELDS:
        return FIELDS[plain]
    matters = ERROR.search(plain) or FRAME.search(plain) or NAME.search(plain)
    return plain if matters and not _HARMLESS.search(plain) else ""
