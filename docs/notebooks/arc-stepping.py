# %% [markdown]
# # Stepping by arc length
#
# Floría's reason for studying [arc length](../universal/arc-length.md) is to regulate the steps of
# a numerical integration. Does it help? We integrate one revolution of a very eccentric orbit with
# equal steps of three clocks, at equal cost, and compare each result with the exact answer.
#
# ## One integrator, three clocks
#
# Let $\tau$ be the clock. The time becomes one more unknown, and every rate is multiplied by
# $dt/d\tau$, which is 1 for time, $r$ for Sundman time, and $1/v$ for arc length:
#
# $$
# \frac{d}{d\tau}(\mathbf r,\ \mathbf v,\ t)
# = \frac{dt}{d\tau}\left(\mathbf v,\ -\frac{\mu\mathbf r}{r^3},\ 1\right). \label{clocked}
# $$
#
# We use the classical Runge-Kutta method, so each step costs four evaluations of the force on any
# clock. Complex numbers stand for vectors in the plane.

# %%
import matplotlib.pyplot as plt
import numpy as np

import apsides as ap

CLOCKS = {
    "time": (lambda r, v: 1, lambda orbit: orbit.period),
    "Sundman time": (
        lambda r, v: abs(r),
        lambda orbit: orbit.sundman_time(orbit.period),
    ),
    "arc length": (
        lambda r, v: 1 / abs(v),
        lambda orbit: orbit.arc_length(0, orbit.period),
    ),
}


def error(e, clock, steps):
    """The miss after one revolution from apoapsis, on an orbit with a = 1."""
    orbit = ap.Orbit.from_elements(mu=1, a=1, e=e)
    dt_by_dtau, revolution = CLOCKS[clock]

    def rates(y):
        r, v, _ = y
        return dt_by_dtau(r, v) * np.array([v, -r / abs(r) ** 3, 1])

    step, start = revolution(orbit) / steps, orbit.period / 2
    y = np.array([*(complex(*x) for x in orbit.state(start)), start])
    for _ in range(steps):
        k1 = rates(y)
        k2 = rates(y + step / 2 * k1)
        k3 = rates(y + step / 2 * k2)
        y = y + step / 6 * (k1 + 2 * k2 + 2 * k3 + rates(y + step * k3))
    return abs(y[0] - complex(*orbit.state(y[2].real).r))


# %% [markdown]
# ## Error against cost

# %% alt="Error against number of evaluations, on logarithmic axes. Equal times give no correct digit. Arc length and Sundman time both improve steadily, with Sundman time about a hundred times lower." caption="One revolution with $e = 0.99$. An error near 1 or above means that the orbit has been lost."
counts = 50 * 2 ** np.arange(8)
fig, ax = plt.subplots()
for clock in CLOCKS:
    ax.loglog(
        4 * counts,
        [error(0.99, clock, n) for n in counts],
        "o-",
        markersize=4,
        label=clock,
    )
ax.set(xlabel="evaluations of the force", ylabel="error in position / $a$")
ax.legend()
plt.show()

# %% [markdown]
# ## Error against eccentricity
#
# Now fix the cost at 1,000 steps.

# %%
print("    e " + "".join(f"{clock:>14}" for clock in CLOCKS))
for e in (0.1, 0.5, 0.9, 0.99, 0.999):
    time, sundman, arc = (error(e, clock, 1000) for clock in CLOCKS)
    print(f"{e:5} {time:14.1e}{sundman:14.1e}{arc:14.1e}")
    if e >= 0.9:
        assert max(sundman, arc) < time / 10
        assert (arc < sundman) == (e == 0.9)

# %% [markdown]
# On an eccentric orbit, equal steps of arc length are far better than equal steps of time, as
# Brumberg and Floría intended. Against Sundman time the contest is closer: arc length wins at
# $e = 0.9$, and loses from $e = 0.99$ on.
#
# The reason is in the widths of the steps at periapsis, where the path turns within a distance of
# about $q$. As $e$ nears 1, the number of steps needed to resolve that turn grows like
# $(1 - e)^{-3/2}$ for time, like $(1 - e)^{-1}$ for arc length, and like $(1 - e)^{-1/2}$ for
# Sundman time. Arc length has its own merit, which this test does not reward: it samples the whole
# path evenly, and so meets a disturbing force equally well anywhere along it.
