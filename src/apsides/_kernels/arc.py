"""Length along a conic: Floría's integral, in Carlson's symmetric form."""

from math import pi

from apsides._kernels.conic import Clock, Conic, point_on_date, time_at
from apsides._kernels.kepler import TINY, cosh_from_sinh
from apsides._kernels.primitives import copysign, elliprd, elliprf, minimum, rint, sqrt, where


def length_from_apsis(conic: Conic, U0: float, U1: float) -> float:
    """Signed length from periapsis to a point with U0 >= 0."""
    h, climb = conic.h, conic.mu * conic.e * U1
    slope = climb / (h + TINY)
    x, y = U0 * U0, 1 + slope * slope
    curved = h * U1 * (elliprf(x, y, 1.0) + slope * slope / 3 * elliprd(x, y, 1.0))
    # A path this close to radial is as long as its gain in distance, to rounding.
    return where(abs(climb) >= 1e20 * h, climb * (abs(U1) / (1 + U0)), curved)


def half_perimeter(conic: Conic) -> float:
    return 2 * length_from_apsis(conic, 0.0, 1 / sqrt(conic.alpha))


def length_on_date(conic: Conic, clock: Clock, t: float) -> tuple[float, float]:
    """The number of half revolutions to the nearest apsis, and the signed length from there."""
    point = point_on_date(conic, clock, t)
    length = length_from_apsis(conic, abs(point.U0), point.U1)
    # The far half of an ellipse mirrors the near half.
    far = point.U0 < 0.0
    halves = 2 * point.turns + where(far, copysign(1.0, point.s), 0.0)
    return halves, where(far, -length, length)


def arc_length(conic: Conic, clock: Clock, t0: float, t1: float) -> float:
    (halves0, length0), (halves1, length1) = (length_on_date(conic, clock, t) for t in (t0, t1))
    if conic.alpha > 0.0:
        return (halves1 - halves0) * half_perimeter(conic) + (length1 - length0)
    return length1 - length0


def point_at_length(conic: Conic, length: float) -> tuple[float, float]:
    """U0 and U1 at a signed length from periapsis, at most a quarter of an ellipse.

    Newton's method works on w = 2 U1(s / 2), in which the U functions are algebraic and the
    length is convex. It starts from the chord of that length, which is within 12 %.
    """
    alpha, h, pull, size = conic.alpha, conic.h, conic.mu * conic.e, abs(length)

    def functions(w: float) -> tuple[float, float, float]:
        half_U0 = sqrt(1 - 0.25 * alpha * w * w)
        return 1 - 0.5 * alpha * w * w, w * half_U0, half_U0

    def hypot(x: float, y: float) -> float:
        return where(y > 1e20 * x, y, x * cosh_from_sinh(y / (x + TINY)))

    w = size / (sqrt(0.5 * h * (h + hypot(h, pull * size / (h + TINY)))) + TINY)
    w = where(h * h * 1e40 <= pull * size, sqrt(2 * size / (pull + TINY)), w)
    for _ in range(5):
        if alpha > 0.0:
            w = minimum(w, sqrt(2 / alpha))
        U0, U1, half_U0 = functions(w)
        excess = length_from_apsis(conic, abs(U0), U1) - size
        w -= excess * half_U0 / (hypot(h, pull * U1) + TINY)
    U0, U1, _ = functions(w)
    return U0, copysign(U1, length)


def time_at_arc_length(conic: Conic, clock: Clock, length: float, t0: float) -> float:
    halves, start = length_on_date(conic, clock, t0)
    target, e = start + length, conic.e
    if conic.alpha > 0.0:
        more = rint(target / half_perimeter(conic))
        U0, U1 = point_at_length(conic, target - more * half_perimeter(conic))
        halves += more
        since = time_at(conic, U0, U1)  # only their ratio counts, and e would be 0 on a circle
        # Counted from apoapsis, Kepler's equation has + e sin E in place of - e sin E.
        far = halves != 2 * rint(0.5 * halves)
        since += where(far, 2 * e * U1 * conic.mu / conic.alpha, 0.0)
        since += halves * pi / conic.mean_motion
    else:
        U0, U1 = point_at_length(conic, target)
        since = time_at(conic, e * U0, e * U1)
    return where(length == 0.0, t0 + 0 * since, (since - clock[1]) + clock[0])
