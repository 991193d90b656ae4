"""A figure of docs/practice/digits.md, which has its caption."""

from booktools.figures.drawing import BLUE, GREY, INK, ORANGE, diagram, label, line

ax = diagram(2.2)
rows = "1.234567890126543????", "1.234567890121111????", "0.000000000005432????"
for y, row in zip((0, -1.5, -3.4), rows, strict=True):
    for x, digit in enumerate(row):
        label(ax, (x, y), digit, color=GREY if x < 13 else BLUE if x < 17 else ORANGE)
label(ax, (-1.3, -1.5), "$-$")
line(ax, (-1.7, -2.35), (20.5, -2.35), color=INK)
for first, last, words, color in (
    (0, 12, "twelve digits\ncancel", GREY),
    (13, 16, "four\nare left", BLUE),
    (17, 20, "rounded\naway", ORANGE),
):
    line(
        ax,
        (first - 0.3, 0.8),
        (first - 0.3, 1.1),
        (last + 0.3, 1.1),
        (last + 0.3, 0.8),
        color=color,
    )
    label(ax, ((first + last) / 2, 1.1), words, 0, 19, color)
