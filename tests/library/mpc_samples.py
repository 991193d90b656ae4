"""Small files in both formats. The elements are the Minor Planet Center's."""

import io
from pathlib import Path

import apsides as ap

COMETS = Path(__file__).with_name("comets.txt").read_text()


def planet_row(packed, name, M, argp, node, inc, e, a):
    n = 0.9856076686 / a**1.5
    elements = f"{M:9.5f}  {argp:9.5f}  {node:9.5f}  {inc:9.5f}  {e:9.7f} {n:11.8f} {a:11.7f}"
    number, _, rest = name.partition(" ") if name.startswith("(") else ("", "", name)
    label = f"{number:>8} {rest}"
    return f"{packed:7}  3.40  0.15 K205V {elements}  0 MPO000000{'0000':>49} {label:28}20190915\n"


PLANETS = "".join(
    [
        planet_row(
            "00001", "(1) Ceres", 162.68631, 73.73161, 80.28698, 10.58862, 0.0775571, 2.7676569
        ),
        # The rest are made up, to exercise the format.
        planet_row("A0001", "(100001) 1982 UC3", 1, 2, 3, 4, 0, 2.5),
        planet_row("~0000", "(620000) Example", 359, 0, 0, 180, 0.9, 512.25),
        planet_row("K24A01B", "2024 AB1", 10, 20, 30, 40, 0.5, 1.5),
    ]
)


def read(content, **options):
    return ap.read_mpc(
        (io.StringIO if isinstance(content, str) else io.BytesIO)(content), **options
    )


def edited(text, line, column, new):
    """The text with characters overwritten, at a line and a column that count from 1."""
    lines = text.splitlines(keepends=True)
    old = lines[line - 1]
    lines[line - 1] = old[: column - 1] + new + old[column - 1 + len(new) :]
    return "".join(lines)
