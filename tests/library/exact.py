"""Expected values in 80-digit arithmetic. Nothing here uses the library."""

from pathlib import Path

import mpmath
import numpy as np

mp = mpmath.mp.clone()
mp.dps = 80
EPS = 2.0**-52
ROOT = Path(__file__).parents[2]


def root(f, slope, near=None):
    """The zero of an increasing function: by bisection on the bits of a float, then by Newton."""
    if f(mp.zero) == 0:
        return mp.zero
    if near is None:
        sign = -mp.sign(f(mp.zero))
        low, high = 0, int(np.float64(1e300).view(np.int64))
        while high - low > 2**12:
            middle = (low + high) // 2
            near = sign * mp.mpf(float(np.int64(middle).view(np.float64)))
            low, high = (middle, high) if sign * f(near) < 0 else (low, middle)
    for _ in range(60):
        step = f(near) / slope(near)
        near -= step
        if abs(step) < 1e-40 * abs(near):
            return near
    raise AssertionError("the exact solver did not converge")


def c(n, z):
    """Stumpff's function, as a hypergeometric series."""
    return mp.hyp1f2(1, mp.mpf(n + 1) / 2, mp.mpf(n + 2) / 2, -mp.mpf(z) / 4) / mp.factorial(n)


def U(s, alpha):
    """U0 to U3."""
    z = alpha * s * s
    if abs(z) < 1e-6:
        return [s**n * c(n, z) for n in range(4)]
    w = mp.sqrt(abs(z))
    if z > 0:
        cos, sin = mp.cos_sin(w)
    else:
        w = min(w, mp.mpf(10**6))  # only bisection comes this far, and it needs only the sign
        cos, sin = mp.cosh(w), mp.sinh(w)
    return cos, s * sin / w, (1 - cos) / alpha, s * (1 - sin / w) / alpha


def eccentric(M, e):
    M, e = mp.mpf(M), mp.mpf(e)
    with mp.workdps(400):
        whole = 2 * mp.pi * mp.nint(M / (2 * mp.pi))
        M -= whole
    return whole + root(
        lambda E: (1 - e) * E + e * U(E, 1)[3] - M, lambda E: 1 - e + e * U(E, 1)[2]
    )


def hyperbolic(M, e):
    M, e = mp.mpf(M), mp.mpf(e)
    return root(lambda H: (e - 1) * H + e * U(H, -1)[3] - M, lambda H: e - 1 + e * U(H, -1)[2])


def parabolic(M):
    return root(lambda u: u + u**3 / 3 - M, lambda u: 1 + u * u)


def true(M, e):
    e = mp.mpf(e)
    if e == 1:
        return 2 * mp.atan(parabolic(M))
    if e > 1:
        return 2 * mp.atan(mp.sqrt((e + 1) / (e - 1)) * mp.tanh(hyperbolic(M, e) / 2))
    E, beta = eccentric(M, e), e / (1 + mp.sqrt(1 - e * e))
    return E + 2 * mp.atan(beta * mp.sin(E) / (1 - beta * mp.cos(E)))


def moved(numbers, near=None):
    """r and v after dt, and the Sundman time, from (x, y, z, vx, vy, vz, dt, mu)."""
    *parts, dt, mu = map(mp.mpf, numbers)
    r, v = np.array(parts[:3]), np.array(parts[3:])
    r0, eta = mp.sqrt(r @ r), r @ v
    alpha = 2 * mu / r0 - v @ v

    def weighted(s, first):
        return mp.fdot((r0, eta, mu), U(s, alpha)[first:][:3])

    s = root(lambda s: weighted(s, 1) - dt, lambda s: weighted(s, 0), near)
    (_, U1, U2, U3), r1 = U(s, alpha), weighted(s, 0)
    position = r * (1 - mu * U2 / r0) + v * (dt - mu * U3)
    return np.array([position, v - (r * U1 / r0 + v * U2) * (mu / r1)]), s


def norms(pair):
    return np.array([mp.sqrt(x @ x) for x in pair])


class Motion:
    """An exact state, and its floor: how far rounding the inputs and the answer can move it."""

    def __init__(self, r, v, dt, mu):
        self.arguments = r, v, dt, mu
        numbers = np.array([mp.mpf(float(x)) for x in (*r, *v, dt, mu)])
        self.state, s = moved(numbers)
        sizes = [*np.repeat(norms([numbers[:3], numbers[3:6]]), 3), *numbers[6:]]
        nudges = np.diag(sizes) * mp.mpf(2) ** -100
        shifts = sum(norms(moved(numbers + x, s)[0] - self.state) for x in nudges) * 2**100
        self.floor = (norms(self.state) + shifts) * EPS

    def error(self, state):
        """In floors."""
        assert np.isfinite(state).all(), self.arguments
        return float(max(norms(np.asarray(state).astype(object) - self.state) / self.floor))


def worst(computed, expected):
    """The largest relative error, in units of EPS."""
    assert np.isfinite(computed).all()
    return max(
        float(abs(float(a) - b) / abs(b)) / EPS for a, b in zip(computed, expected, strict=True)
    )
