"""An observer's table, as text and as HTML.

It has no primes and no Greek, which Windows cannot write when the output goes to a file.
"""

import html
import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from apsides.dates import utc_text

_EDGE = 10  # rows shown at each end of a long table
_UNKNOWN = "n/a"


def hours(angle: float) -> str:
    """Rounding comes before the split into fields, so that 59.999 s carries into the minutes."""
    minutes, rest = divmod(round(math.degrees(angle) * 24_000) % 8_640_000, 6000)
    return f"{minutes // 60:02}h {minutes % 60:02}m {rest / 100:05.2f}s"


def degrees(angle: float) -> str:
    tenths = round(math.degrees(angle) * 36_000)
    minutes, rest = divmod(abs(tenths), 600)
    sign = "-" if tenths < 0 else "+"
    return f"{sign}{minutes // 60:02}° {minutes % 60:02}' {rest / 10:04.1f}\""


def _angle(angle: float) -> str:
    return f"{math.degrees(angle):z.1f}°"


def _bearing(angle: float) -> str:
    return f"{round(math.degrees(angle), 1) % 360:.1f}°"


def _error(angle: float) -> str:
    """Two digits, in the unit that suits them."""
    size = math.degrees(angle)
    size, unit = (
        (size, "°") if size >= 1 else (60 * size, "'") if size >= 1 / 60 else (3600 * size, '"')
    )
    return np.format_float_positional(size, 2, fractional=False, trim="-") + unit


def _distance(length: float) -> str:
    return f"{length:.{4 if length >= 0.01 else 7}f}"


_COLUMNS: dict[str, tuple[str, Callable[[float], str]]] = {
    "ra": ("RA (J2000)", hours),
    "dec": ("Dec (J2000)", degrees),
    "distance": ("Delta (au)", _distance),
    "sun_distance": ("r (au)", _distance),
    "elongation": ("Elong", _angle),
    "phase": ("Phase", _angle),
    "magnitude": ("Mag", "{:z.1f}".format),
    "altitude": ("Alt", _angle),
    "azimuth": ("Az", _bearing),
    "major": ("Major", _error),
    "minor": ("Minor", _error),
    "position_angle": ("PA", lambda angle: f"{round(math.degrees(angle)) % 180}°"),
}
_OPTIONAL = "magnitude", "altitude", "azimuth", "major", "minor", "position_angle"


class Table:
    """The cells that are shown. Only those are formatted, so a huge result prints at once."""

    def __init__(self, fields: Mapping[str, Any]) -> None:
        self.count = np.size(fields["t"])
        self.cut = self.count > max(np.get_printoptions()["threshold"], 2 * _EDGE)
        rows = np.r_[:_EDGE, self.count - _EDGE : self.count] if self.cut else slice(None)

        def shown(name: str) -> list[Any]:
            return list(np.asarray(fields[name]).flat[rows].tolist())

        self.columns = {} if fields["names"] is None else {"Name": shown("names")}
        self.columns["Date (UTC)"] = _dates(shown("t"))
        self.labels = len(self.columns)  # these are set to the left, and the numbers to the right
        for name, (title, form) in _COLUMNS.items():
            values = shown(name) if name in fields else []
            if name not in _OPTIONAL or not np.isnan(values).all():
                self.columns[title] = [form(x) if math.isfinite(x) else _UNKNOWN for x in values]

    def rows(self) -> list[tuple[str, ...]]:
        rows = list(zip(*self.columns.values(), strict=True))
        if self.cut:
            rows.insert(_EDGE, ("...", *[""] * (len(self.columns) - 1)))
        return [tuple(self.columns), *rows]

    def note(self) -> str:
        return f"({self.count:,} rows)" if self.cut or not self.count else ""

    def text(self) -> str:
        rows = self.rows()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        forms = [f"{{:{'<' if i < self.labels else '>'}{x}}}" for i, x in enumerate(widths)]
        lines = ["  ".join(forms).format(*row).rstrip() for row in rows]
        return "\n".join([*lines, self.note()]).rstrip()

    def html(self) -> str:
        def line(tag: str, row: tuple[str, ...]) -> str:
            cells = (
                f'<{tag} style="text-align: {"left" if i < self.labels else "right"}">'
                f"{html.escape(cell, quote=False)}</{tag}>"
                for i, cell in enumerate(row)
            )
            return f"<tr>{''.join(cells)}</tr>\n"

        head, *body = self.rows()
        return (
            f'<table style="white-space: nowrap">\n<thead>{line("th", head)}</thead>\n'
            f"<tbody>\n{''.join(line('td', row) for row in body)}</tbody>\n</table>{self.note()}"
        )


def _dates(t: list[float]) -> list[str]:
    """Seconds are left off if they are all zero."""
    texts = [str(x) for x in utc_text(np.array(t))]
    end = -3 if all(x.endswith(":00") or x == "NaT" for x in texts) else None
    return [_UNKNOWN if x == "NaT" else x[:end] for x in texts]
