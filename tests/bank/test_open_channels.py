"""The channel questions, against `fluids` and numerical methods."""

from math import asin, hypot, pi, sqrt

import fluids
import pytest
from fluids.geometry import A_partial_circle
from fluids.open_flow import V_Manning
from scipy import constants
from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar

from tests.bank.keys import G, check, pinned


def area(y, b, m):
    return quad(lambda z: b + 2 * m * z, 0, y)[0]


def radius(y, b, m):
    return area(y, b, m) / (b + 2 * hypot(y, m * y))


def uniform_depth(Q, b, m, S, n):
    return brentq(lambda y: area(y, b, m) * V_Manning(radius(y, b, m), S, n) - Q, 0.01, 20)


def energy(y, Q, b, m=0):
    return y + fluids.head_from_K(1, Q / area(y, b, m))


def least_energy(Q, b, m=0):
    return minimize_scalar(energy, args=(Q, b, m), bounds=(0.05, 10), options={"xatol": 1e-10})


def slope_for(V, R, n):
    return brentq(lambda S: V_Manning(R, S, n) - V, 0, 1, xtol=1e-16)


@pytest.mark.parametrize(("S", "regime"), [(0.0009, "subcritical"), (0.0055, "supercritical")])
def test_trapezoid_normal_depth(S, regime):
    givens = {"b": "10 ft", "Q": "400 ft^3/s", "m": 2, "S_0": S, "n": 0.014}
    variant = pinned("channels/trapezoid_normal_depth", None, **givens)
    ft = constants.foot
    Q, b = 400 * ft**3, 10 * ft
    y = uniform_depth(Q, b, 2, S, 0.014)
    # The slope of the specific energy is 1 - Fr^2.
    rise = (energy(y + 1e-5, Q, b, 2) - energy(y - 1e-5, Q, b, 2)) / 2e-5
    check(
        variant,
        2e-4,  # 1.486 is itself rounded
        y_n=y / ft,
        V=Q / area(y, b, 2) / ft,
        Fr=sqrt((1 - rise) * G / (32.2 * ft)),
        regime=regime,
        tau_0=62.4 * radius(y, b, 2) / ft * S,
    )


@pytest.mark.parametrize(("Q", "cleansing"), [(0.04, "silts"), (0.2, "clean")])
def test_part_full_pipe(Q, cleansing):
    givens = {"D": "600 mm", "S_0": 0.002, "n": 0.013, "Q": f"{Q} m^3/s", "tau_min": "2.5 Pa"}

    def wall(y):
        return 0.6 * (pi / 2 + asin(y / 0.3 - 1))

    def carried(y):
        return A_partial_circle(0.6, y) * V_Manning(
            A_partial_circle(0.6, y) / wall(y), 0.002, 0.013
        )

    y = brentq(lambda y: carried(y) - Q, 0.01, 0.55)
    A = A_partial_circle(0.6, y)
    check(
        pinned("channels/part_full_pipe", **givens),
        Q_f=1000 * carried(0.6),
        theta=wall(y) / 0.3,
        y_n=1000 * y,
        V=Q / A,
        tau_0=1000 * G * A * 0.002 / wall(y),
        cleansing=cleansing,
    )


@pytest.mark.parametrize("S", [0.002, 0.005])
def test_critical_depth(S):
    least = least_energy(20, 3, 1.5)
    V = 20 / area(least.x, 3, 1.5)
    check(
        pinned("channels/critical_depth", b="3 m", Q="20 m^3/s", m=1.5, n=0.017, S_0=S),
        y_c=least.x,
        V_c=V,
        E_min=least.fun,
        S_c=slope_for(V, radius(least.x, 3, 1.5), 0.017),
        slope="mild" if uniform_depth(20, 3, 1.5, S, 0.017) > least.x else "steep",
    )


def test_hump():
    givens = {"b": "4 m", "y_1": "1.6 m", "Q": "10 m^3/s", "dz": "0.3 m", "dz_high": "0.7 m"}
    least, E_1 = least_energy(10, 4), energy(1.6, 10, 4)

    def deep(E):
        return brentq(lambda y: energy(y, 10, 4) - E, least.x, 10)

    check(
        pinned("channels/hump", **givens),
        E_1=E_1,
        y_2=deep(E_1 - 0.3),
        y_c=least.x,
        dz_max=E_1 - least.fun,
        y_high=deep(least.fun + 0.7),
    )


@pytest.mark.parametrize("y_t", [2.2, 3.1])
def test_hydraulic_jump(y_t):
    def thrust(y):
        return quad(lambda z: 1000 * (G * z + (20 / (5 * y)) ** 2) * 5, 0, y)[0]

    y_2 = brentq(lambda y: thrust(y) - thrust(0.4), 1, 10)
    lost = energy(0.4, 20, 5) - energy(y_2, 20, 5)
    check(
        pinned("channels/hydraulic_jump", b="5 m", y_1="0.4 m", Q="20 m^3/s", y_t=f"{y_t} m"),
        Fr_1=fluids.Froude(10, 0.4),
        y_2=y_2,
        h_L=lost,
        P=20 * fluids.P_from_head(lost, 1000) / 1000,
        movement="upstream" if thrust(y_t) > thrust(0.4) else "downstream",
    )


@pytest.mark.parametrize(
    ("depths", "rel"),
    [((2.5, 2.0, 1.6), 0.05), ((2.02, 2.01, 2.0), 1e-4)],  # short steps tend to the integral
)
def test_direct_step(depths, rel):
    givens = {f"y_{i}": f"{y} m" for i, y in enumerate(depths, 1)}
    variant = pinned("channels/direct_step", b="5 m", S_0=0.001, n=0.016, Q="9 m^3/s", **givens)

    def friction(y):
        return slope_for(9 / (5 * y), radius(y, 5, 0), 0.016)

    def distance(y):
        """The equation of gradually varied flow, integrated."""

        def per_depth(y):
            return (1 - fluids.Froude(9 / (5 * y), y) ** 2) / (0.001 - friction(y))

        return quad(per_depth, y, depths[0])[0]

    check(
        variant,
        rel,
        y_n=uniform_depth(9, 5, 0, 0.001, 0.016),
        E_1=energy(depths[0], 9, 5),
        S_1=friction(depths[0]),
        x_2=distance(depths[1]),
        x_3=distance(depths[2]),
    )
