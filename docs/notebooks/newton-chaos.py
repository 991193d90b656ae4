# %% [markdown]
# # Newton's method and chaos
#
# Newton's method solves [Kepler's equation](../position/ellipse.md) in a few steps from the guess
# $E = M$, nearly always. Tatum warns of rare exceptions at high eccentricity, and points to his
# paper with Charles on their chaotic behaviour. Where are they, and what do they look like?
#
# ## One bad case
#
# With $e = 0.999$ and $M = 7^\circ$, the slope at the first guess is almost zero.

# %% alt="Iterates against step. From M they swing wildly between large positive and negative values before they settle. From pi they fall smoothly." caption="Two runs on one equation. The vertical scale is linear near zero and logarithmic beyond."
import matplotlib.pyplot as plt
import numpy as np

import apsides as ap

M, e = np.radians(7), 0.999
from_M = ap.methods.kepler_newton(M, e, max_steps=10_000)
from_pi = ap.methods.kepler_newton(M, e, guess=np.pi)
print(f"from M: {from_M.steps} steps; from pi: {from_pi.steps} steps")

fig, ax = plt.subplots()
ax.plot(from_M.iterates, ".-", label="from $M$", linewidth=1)
ax.plot(from_pi.iterates, ".-", label=r"from $\pi$")
ax.set(
    xlabel="step",
    ylabel="$E$ (rad)",
    yscale="symlog",
    yticks=[-1e6, -1e3, -10, 0, 10, 1e3, 1e6],
)
ax.legend()
plt.show()

# %% [markdown]
# Each time that an iterate lands near a whole number of turns, the tangent is nearly level and
# throws it far away again. The count from $M$ may be different on your machine, since the path
# depends on the last bit of each sine. The run from $\pi$ is orderly:

# %%
from_pi

# %% [markdown]
# Chaos means that a tiny change of input changes the outcome entirely. Move $M$ by a few parts in
# a million:

# %%
nearby = M * (1 + 1e-6 * np.arange(8))
print([ap.methods.kepler_newton(x, e, max_steps=1000).steps for x in nearby])

# %% [markdown]
# ## The map
#
# Now count the steps for a whole grid of $M$ and $e$. The library's textbook method takes one case
# at a time, so here is the same iteration on arrays.


# %% alt="A map of step counts over mean anomaly and eccentricity. Most of it is calm. A speckled wedge of slow convergence opens above an eccentricity of about 0.973, at small mean anomaly." caption="Steps to converge from $E = M$, capped at 40. The calm stripes inside the wedge are where a wild step happens to land somewhere good."
def count_steps(M, e, E, most=40):
    root = ap.eccentric_anomaly(M, e)
    steps = np.zeros(root.shape, int)
    for _ in range(most):
        steps += abs(E - root) > 1e-10
        E = E - (E - e * np.sin(E) - M) / (1 - e * np.cos(E))
    return steps


degrees, e = np.meshgrid(np.linspace(0.05, 35, 360), np.linspace(0.96, 0.9999, 240))
M = np.radians(degrees)
steps = count_steps(M, e, M)

fig, ax = plt.subplots(figsize=(5.6, 4))
picture = ax.imshow(steps, extent=(0, 35, 0.96, 1), origin="lower", aspect="auto")
ax.set(xlabel="$M$ (degrees)", ylabel="$e$")
fig.colorbar(picture, label="steps")
plt.show()

# %%
slow, worst_from_pi = steps > 15, count_steps(M, e, np.pi).max()
print(f"over 15 steps: e > {e[slow].min():.3f}, M < {degrees[slow].max():.0f} deg")
print(f"from pi, never more than {worst_from_pi} steps")
assert 0.97 < e[slow].min() < 0.975
assert worst_from_pi <= 15

# %% [markdown]
# The trouble is confined to one corner, and a start from $\pi$ removes it. That corner is not
# exotic, though: it is a long-period comet near perihelion. `ap.eccentric_anomaly` takes the same
# fixed number of operations everywhere on this map.
