"""The claims of docs/reference/orbit.md."""

from math import inf

import numpy as np
from numpy.linalg import norm

import apsides as ap
from tests.book.checking import claim, close


@claim("gives a zero position and an infinite velocity")
def test_gives_a_zero_position_and_an_infinite_velocity():
    sizes = {"ellipse": {"a": 1}, "hyperbola": {"a": -1}, "parabola": {"q": 0}}
    for kind, size in sizes.items():
        assert ap.Orbit.from_elements(mu=1, e=1, **size).kind == "rectilinear " + kind
    fall = ap.Orbit.from_state([-1, 0], [0, 0], mu=1)
    r, v = fall.state(fall.tp)
    assert norm(r) == 0
    assert norm(v) == fall.speed(fall.tp) == inf
    assert 1e4 < norm(ap.propagate([-1, 0], [0, 0], fall.tp, mu=1).v) < inf


@claim("takes short steps in the same way")
def test_takes_short_steps_in_the_same_way():
    for V in ([0.3, 1.1], [-0.5, 2], [0.5, 0], [1e-3, 1]):
        orbit, dt = ap.Orbit.from_state([1, 0], V, mu=1), np.geomspace(1e-30, 1e-14, 9)
        assert close(orbit.arc_length(0, dt), norm(V) * dt, 1e-13, 0)
        assert close(orbit.time_at_arc_length(norm(V) * dt, 0), dt, 1e-13, 0)
        assert orbit.time_at_arc_length(1e-20, 0.25) == 0.25
    fall, t = ap.Orbit.from_state([3, 0], [0, 0], mu=4), ap.fall_time(3, 2, mu=4)
    assert close([fall.arc_length(-t, t), fall.time_at_arc_length(1, 0)], [2, t])
