"""Stumpff's functions c_n(z) and Battin's U_n(s) = s^n c_n(alpha s^2)."""

from math import factorial, isqrt

from apsides._kernels.primitives import cos, exp, minimum, multiply_add, sin, sqrt

Four = tuple[float, float, float, float]


def series(n: int, z: float, terms: int) -> float:
    """c_n(z) from the first terms of its series."""
    total = 1 / factorial(n + 2 * (terms - 1)) * (-1.0) ** (terms - 1)
    for k in reversed(range(terms - 1)):
        total = multiply_add(total, z, (-1) ** k / factorial(n + 2 * k))
    return total


def small_stumpff(z: float, terms: int) -> Four:
    """c0 to c3. Ten terms are exact to rounding for |z| <= 2.5, and twelve for |z| <= 6."""
    c2, c3 = series(2, z, terms), series(3, z, terms - 1)
    return 1 - z * c2, 1 - z * c3, c2, c3


def doubled_stumpff(z: float, terms: int) -> Four:
    """c0 to c3 from the series at z / 4, which reaches four times as far."""
    c0, c1, c2, c3 = small_stumpff(0.25 * z, terms)
    c2, c3, c1 = 0.5 * c1 * c1, 0.25 * (c3 + c1 * c2), c0 * c1
    return 1 - z * c2, c1, c2, c3


def stumpff(z: float) -> Four:
    """c0 to c3 for any z."""
    if z > 2.5:
        w = sqrt(z)
        c1, half = sin(w) / w, sin(0.5 * w)
        return cos(w), c1, 2 * half * half / z, (1 - c1) / z
    if z < -16.0:
        # exp(w) is kept as two factors, so that no c overflows before it has to.
        w = minimum(sqrt(-z), 1400.0)
        half = exp(0.5 * w)
        grown, decayed = 0.5 * half, 0.5 / half / half
        c0, c1 = grown * half + decayed, grown / w * half - decayed / w
        c2 = grown / (w * w) * half + (decayed - 1) / (w * w)
        c3 = grown / (w * w * w) * half - (decayed / w + 1) / (w * w)
        return c0, c1, c2, c3
    return small_stumpff(z, 16)


def universal(s: float, c: Four) -> Four:
    """U0 to U3, from c0 to c3 of alpha s^2."""
    return c[0], s * c[1], s * s * c[2], s * s * s * c[3]


def universal_function(n: int, s: float, alpha: float) -> float:
    """U_n(s) of any order. It works with n! c_n, which is 1 at z = 0."""
    z = alpha * s * s
    if abs(z) < (n + 1) * (n + 2):
        # Here the terms of the series shrink from the first; beyond, the recurrence is stable.
        c = 1.0
        for k in reversed(range(n + 2, n + 2 * (16 + isqrt(25 * n)), 2)):
            c = 1 - c * z / (k * (k - 1))
    else:
        first = n if n < 2 else 2 + n % 2
        c = stumpff(z)[first] * factorial(first)
        for k in range(first + 2, n + 1, 2):
            c = (1 - c) / z * (k * (k - 1))
    for k in range(1, n + 1):
        c = c * (s / k)
    return c
