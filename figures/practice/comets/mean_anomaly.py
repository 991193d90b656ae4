"""A figure of docs/practice/comets.md, which has its caption."""

from booktools.figures.drawing import BLUE, ORANGE, arrow, chart, dot, label, line

ax = chart("time", "mean anomaly", 2.9, xlim=(-0.25, 1.4), ylim=(0, 450))
for start in (-1, 0, 1):
    ax.plot([start, start + 1], [0, 360], color=BLUE)
    line(ax, (start, 0), (start, 395), linestyle=":")
line(ax, (0.85, 0), (0.85, 395), color=ORANGE, linestyle="--")
dot(ax, (0.85, 306), "$M_0$", -12, 9, ORANGE)
arrow(ax, (0.85, 395), (-0.85, 0), ORANGE)
label(ax, (0.43, 395), "$M_0/n$ back to $T$", 0, 10, ORANGE)
ax.set_xticks([0, 0.85, 1], ["$T$", "$t_0$", "$T + P$"])
ax.set_yticks([0, 180, 360], ["0°", "180°", "360°"])
ax.grid(False)
