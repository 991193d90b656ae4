# %% [markdown]
# # Earth falls into the Sun
#
# Stop the Earth in its orbit, treat both bodies as points, and let it fall. Mansfield's worksheet
# follows it through three rebounds. We do the same with the
# [uniform equations](../universal/straight-fall.md), then ask whether the rebound is real, and what
# a numerical integrator makes of it.
#
# ## Three rebounds

# %%
import matplotlib.pyplot as plt
import numpy as np
from scipy.integrate import solve_ivp

import apsides as ap

mu = 1.00000304 * ap.constants.GAUSS_K**2
earth = ap.Orbit.from_state([-1, 0], [0, 0], mu=mu)
fall = ap.fall_time(1, mu=mu)
print(f"{earth.kind}: q = {earth.q}, e = {earth.e}, a = {earth.a}")
print(f"the fall takes {fall:.8f} days")

# %% [markdown]
# We step in Sundman time, so there is no equation to solve, and the points crowd in where the
# motion is fastest. The distance is a plain cosine in $s$:
#
# $$
# r = \tfrac12 r_0\left[1 + \cos\sqrt\alpha\,(s - s_0)\right]. \label{fall-cosine}
# $$

# %% alt="Distance against time makes three sharp cusps at zero, with smooth arches between. The x coordinate is its mirror image." caption="The distance $r$ and the coordinate $x = -r$, from release. The Earth returns to the side that it came from."
turned = np.linspace(0, 6 * np.pi, 601)
point = earth.perifocal(earth.sundman_time(0) + turned / np.sqrt(earth.alpha))
assert np.allclose(point.r, (1 + np.cos(turned)) / 2)
print("collisions on days", point.t[100::200].round(4))

fig, ax = plt.subplots()
ax.plot(point.t, point.r, label="$r$")
ax.plot(point.t, point.x, "--", label="$x$")
ax.set(xlabel="days since release", ylabel="au", ylim=(-1.1, 1.35))
ax.legend(ncols=2, loc="upper right")
plt.show()

# %% [markdown]
# ## Why a rebound?
#
# One might expect the Earth to pass through and come out on the far side. But leave it a little
# sideways speed, and it swings round the Sun and comes back. The rebound is the limit of that.

# %%
for sideways in (1e-2, 1e-4, 1e-6, 0):
    orbit = ap.Orbit.from_state([-1, 0], [0, sideways * np.sqrt(mu)], mu=mu)
    x, y = orbit.state(100).r
    print(
        f"{sideways:6g} of the circular speed: on day 100, x = {x:.6f}, y = {y:.8f}"
    )

# %% [markdown]
# ## What an integrator does
#
# Newton's equation is singular at the centre. An integrator that chooses its own steps makes them
# ever shorter, and at last gives up.

# %%
result = solve_ivp(
    lambda t, y: [y[1], -mu * y[0] / abs(y[0]) ** 3],
    (0, 100),
    [-1, 0],
    rtol=1e-11,
    atol=1e-14,
)
print(result.message)
print(f"it stopped on day {result.t[-1]:.6f}, after {result.nfev} evaluations")
assert not result.success
assert abs(result.t[-1] - fall) < 1e-6

# %% [markdown]
# It finds the time of the collision, but it cannot get past. In Sundman time there is no
# singularity to get past, which is why this change of clock is called a *regularisation*.
