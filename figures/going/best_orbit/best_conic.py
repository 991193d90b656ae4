"""A figure of docs/going/best-orbit.md, which has its caption."""

import apsides as ap
import matplotlib.pyplot as plt
import numpy as np
from booktools.figures.drawing import BLUE, ORANGE, PURPLE, label

mu, t0, rng = ap.constants.MU_SUN_AU_DAY, 2461000.5, np.random.default_rng(1)


def left_over(r, v, t, least_elongation=0):
    """The rms of the best conic, by Gauss and Newton, for many bodies and arcs at once."""

    def conic(x):
        return ap.Orbit.from_state(x[..., None, :3], x[..., None, 3:], mu=mu, epoch=t0)

    x, h = np.concatenate(np.broadcast_arrays(r, v), -1), np.diag([1e-7] * 3 + [1e-9] * 3)
    true = ap.ephemeris(conic(x), t)
    seen, rms = np.tile(true.elongation > least_elongation, 2), []
    for _ in range(4):
        sky = ap.ephemeris(conic(x + np.r_[0 * h[:1], h][:, None, None]), t, planets=False)
        xi = seen * np.concatenate(
            [np.sin(true.ra - sky.ra) * np.cos(true.dec), true.dec - sky.dec], -1
        )
        x = x + (np.linalg.pinv(np.moveaxis(xi[0] - xi[1:], 0, -1)) @ xi[0, ..., None])[..., 0] @ h
        rms.append(np.degrees(np.sqrt((xi[0] ** 2).sum(-1) / seen.sum(-1))) * 3600)
    assert np.allclose(np.median(rms[-2], 0), np.median(rms[-1], 0), rtol=0.05)
    return rms[-1]


earth, years = ap.planet("Earth", t0), np.array([1, 1.5, 2, 3, 5])
a, e, inc, node, argp, M = rng.uniform(
    [2.2, 0, 0, 0, 0, 0], [3.2, 0.2, 0.3, 6.3, 6.3, 6.3], (12, 6)
).T[..., None]
belt = ap.Orbit.from_elements(mu=mu, a=a, e=e, inc=inc, node=node, argp=argp, M=M, epoch=t0)
spread = np.linspace(0, 1, 41)
far = left_over(*belt.state(t0), t0 + 365.25 * years[:, None] * (spread - 0.5), np.pi / 2)
out, across = np.linalg.qr(rng.normal(size=(12, 3, 2)))[0].transpose(2, 0, 1)[:, :, None]
least, speed = np.array([0.003, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2]), 10 * 86400 / ap.constants.AU_KM
r = earth.r + least[:, None] * out
inward = left_over(r, earth.v + speed * (0.5 * across - 0.866 * out), t0 - 20 * spread[::2])
whole = left_over(r[:, 4:], earth.v + speed * across, t0 + 20 * spread[::2] - 10)
quoted = np.r_[np.median(far, 0)[[0, 2]], np.median(inward, 0)[[2, 4]], np.median(whole, 0)[:2]]
assert np.allclose(quoted, [0.1, 3, 2, 0.12, 3, 0.3], rtol=0.25), "the paragraph below is wrong"
fig, axes = plt.subplots(1, 2, figsize=(5.6, 3.1))
for ax, x, rms, colour in zip(
    axes[[0, 1, 1]],
    (years, least, least[4:]),
    (far, inward, whole),
    (BLUE, BLUE, PURPLE),
    strict=True,
):
    ax.loglog(x, rms.T, color=colour, linewidth=0.6, alpha=0.3)
    ax.plot(x, np.median(rms, 0), color=colour, linewidth=2.2)
for ax, name, title in zip(
    axes, ("arc (years)", "least distance (au)"), ("main belt", "near the Earth"), strict=True
):
    ax.axhline(0.5, color=ORANGE, linestyle="--", linewidth=1.1)
    ax.set(xlabel=name, ylabel="rms (″)", title=title, ylim=(0.003, 300))
    ax.minorticks_off()
    ax.set_yticks([0.01, 0.1, 1, 10, 100], ["0.01", "0.1", "1", "10", "100"])
axes[0].set_xticks([1, 2, 3, 5], ["1", "2", "3", "5"])
axes[1].set_xticks([0.01, 0.1], ["0.01", "0.1"])
label(axes[1], (0.08, 20), "whole pass", color=PURPLE)
label(axes[1], (0.008, 0.02), "way in", color=BLUE)
