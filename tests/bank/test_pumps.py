"""The pump and loop questions, against EPANET and `fluids`."""

from math import pi, sqrt

import fluids
import numpy as np
import pytest
from pytest import approx
from scipy import constants
from scipy.optimize import brentq

from autograde.physics import Pipe, solve_network
from tests.bank.keys import check, pinned

EPANET_G = 32.2 * constants.foot
EPANET = 3e-4  # it rounds its unit conversions to four or five figures


class Epanet:
    """Pipes here are too short for friction: each loses K velocity heads."""

    def __init__(self, reservoirs, junctions):
        import wntr

        self.model = wntr.network.WaterNetworkModel()
        self.model.options.hydraulic.inpfile_units = "LPS"
        self.model.options.hydraulic.accuracy = 1e-8
        for name, head in reservoirs.items():
            self.model.add_reservoir(name, base_head=head)
        for name, demand in junctions.items():
            self.model.add_junction(name, base_demand=demand, elevation=-100)

    def pipe(self, link, D, K):
        self.model.add_pipe(link, *link, length=1e-3, diameter=D, roughness=150, minor_loss=K)
        return self

    def pumps(self, links, curve):
        self.model.add_curve("curve", "HEAD", curve)
        for i, link in enumerate(links):
            self.model.add_pump(f"pump{i}", *link, "HEAD", "curve")
        return self

    def solve(self):
        import wntr

        found = wntr.sim.EpanetSimulator(self.model).run_sim(convergence_error=True)
        return found.node["head"].iloc[0].to_dict(), found.link["flowrate"].iloc[0].to_dict()


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # EPANET leaves its files where it runs


@pytest.mark.parametrize("Q_0", [85, 110])  # the second guess runs the wrong way in pipe 3
def test_hardy_cross(Q_0):
    sizes = {"AB": (700, 0.25), "BC": (450, 0.15), "CD": (820, 0.2), "DA": (380, 0.3)}
    demands, f = {"B": 0.025, "C": 0.07, "D": 0.03}, 0.021
    givens = {f"q_{node}": f"{q} m^3/s" for node, q in demands.items()}
    for i, (L, D) in enumerate(sizes.values(), 1):
        givens |= {f"L_{i}": f"{L} m", f"D_{i}": f"{D} m"}
    variant = pinned("networks/hardy_cross", EPANET_G, f=f, Q_0=f"{Q_0} L/s", H_A="45 m", **givens)

    network = Epanet({"A": 45}, demands)
    for link, (L, D) in sizes.items():
        network.pipe(link, D, fluids.K_from_f(f, L, D))
    heads, flows = network.solve()

    def misclosure(Q):
        speeds = (Q - np.cumsum([0, *demands.values()])) / [
            pi * D**2 / 4 for _, D in sizes.values()
        ]
        pairs = zip(sizes.values(), speeds, strict=True)
        return sum(fluids.K_from_f(f, *size) * V * abs(V) for size, V in pairs)

    Q = Q_0 / 1000
    newton_step = -misclosure(Q) * 2e-6 / (misclosure(Q + 1e-6) - misclosure(Q - 1e-6))
    check(
        variant,
        EPANET,
        r_1=(45 - heads["B"]) / flows["AB"] ** 2,
        dQ=1000 * newton_step,
        Q_1=1000 * flows["AB"],
        Q_4=1000 * flows["DA"],
        H_C=heads["C"],
    )
    pipes = [Pipe(*link, L, D, ks=0) for link, (L, D) in sizes.items()]
    ours = solve_network(pipes, {"A": 45}, demands, 1e-6, EPANET_G, lambda Re, roughness: f)
    assert variant.key["Q_1"].value == approx(1000 * ours.flows[0], rel=1e-9)


def test_operating_point():
    variant = pinned(
        "pumps/operating_point",
        EPANET_G,
        H_0="60 m",
        H_t="44 m",
        Q_t="60 L/s",
        H_s="25 m",
        Q_v="40 L/s",
        D="200 mm",
        L="900 m",
        f=0.02,
        K=7,
        eta="75 percent",
    )
    K, curve = fluids.K_from_f(0.02, 900, 0.2) + 7, [(0, 60), (0.03, 56), (0.06, 44)]
    heads, flows = (
        Epanet({"A": 0, "B": 25}, {"J": 0}).pumps(["AJ"], curve).pipe("JB", 0.2, K).solve()
    )
    # Drawing the throttled flow off at the pipe's end shows the head that is left for the valve.
    left, _ = Epanet({"A": 0}, {"J": 0, "B": 0.04}).pumps(["AJ"], curve).pipe("JB", 0.2, K).solve()
    Q, H = flows["JB"], heads["J"]
    power = Q * fluids.P_from_head(H, 1000, EPANET_G) / 0.75
    check(variant, EPANET, r=(H - 25) / Q**2, Q=1000 * Q, H=H, P=power / 1000, h_v=left["B"] - 25)


@pytest.mark.parametrize(("r", "better"), [(2000, "parallel"), (9000, "series")])
def test_series_and_parallel(r, better):
    givens = {"H_0": "50 m", "a": "5000 s^2/m^5", "H_s": "15 m", "r": f"{r} s^2/m^5"}
    variant = pinned("pumps/series_and_parallel", EPANET_G, eta="70 percent", **givens)

    def run(*links):
        network = Epanet({"A": 0, "B": 15}, {link[1]: 0 for link in links})
        network.pumps(links, [(0, 50), (0.04, 42), (0.08, 18)])
        return network.pipe("JB", 0.2, r * 2 * EPANET_G * (pi * 0.01) ** 2).solve()

    heads, flows = run("AJ", "AJ")
    check(
        variant,
        EPANET,
        Q_1=1000 * run("AJ")[1]["JB"],
        Q_s=1000 * run("AI", "IJ")[1]["JB"],
        Q_p=1000 * flows["JB"],
        better=better,
        H_p=heads["J"],
        P=flows["pump0"] * fluids.P_from_head(heads["J"], 1000, EPANET_G) / 0.7 / 1000,
    )


def test_affinity_laws():
    variant = pinned(
        "pumps/affinity_laws",
        None,
        D_1="9 inch",
        N_1="1750 rpm",
        Q_1="800 gal/min",
        H_1="70 ft",
        D_2="15 inch",
        N_2="1150 rpm",
        H_3="55 ft",
        eta="80 percent",
    )

    def horsepower(gpm, feet):
        return gpm * 231 / 1728 * 62.4 * feet / 33000 / 0.8

    def duty(N):
        """Similar pumps share a specific speed and a specific diameter."""

        def groups(Q, H, N, D):
            return np.log([fluids.specific_speed(Q, H, N), fluids.specific_diameter(Q, H, D)])

        # Both are linear in the logarithms of Q and H.
        origin = groups(1, 1, N, 15)
        slopes = np.array([groups(np.e, 1, N, 15) - origin, groups(1, np.e, N, 15) - origin]).T
        return np.exp(np.linalg.solve(slopes, groups(800, 70, 1750, 9) - origin))

    Q, H = duty(1150)
    N_3 = brentq(lambda N: duty(N)[1] - 55, 100, 3000)
    check(variant, P_1=horsepower(800, 70), Q_2=Q, H_2=H, P_2=horsepower(Q, H), N_3=N_3)


@pytest.mark.parametrize(("required", "enough"), [(3, "met"), (5, "short")])
def test_npsh(required, enough):
    variant = pinned(
        "pumps/npsh",
        EPANET_G,
        D="150 mm",
        Q="35 L/s",
        z="3 m",
        L="12 m",
        f=0.02,
        K=3,
        p_atm="98 kPa",
        liquid="water at 50 °C",
        NPSH_r=f"{required} m",
    )
    weight = 990 * EPANET_G
    network = Epanet({"S": 98_000 / weight}, {"I": 0.035})
    heads, _ = network.pipe("SI", 0.15, fluids.K_from_f(0.02, 12, 0.15) + 3).solve()
    over_vapour = heads["I"] - 12_350 / weight
    dynamic = fluids.dP_from_K(1, 990, 0.035 / (pi * 0.075**2))
    check(
        variant,
        EPANET,
        h_L=heads["S"] - heads["I"],
        p_i=((heads["I"] - 3) * weight - dynamic) / 1000,
        NPSH_a=over_vapour - 3,
        enough=enough,
        z_max=over_vapour - required - 0.5,
    )


@pytest.mark.parametrize(("N", "turbine"), [(375, "pelton"), (750, "francis")])
def test_hydropower(N, turbine):
    variant = pinned(
        "pumps/hydropower",
        H_g="300 m",
        D="1.3 m",
        Q="5.5 m^3/s",
        L="1900 m",
        f=0.015,
        eta_t="90 percent",
        eta_g="96 percent",
        t="4200 hour",
        N=f"{N} rpm",
    )
    lost = fluids.dP_from_K(fluids.K_from_f(0.015, 1900, 1.3), 1000, 5.5 / (pi * 0.65**2))
    pressure = fluids.P_from_head(300, 1000) - lost
    megawatts = 0.9 * 5.5 * pressure / 1e6
    by_discharge = fluids.specific_speed(5.5, pressure / 1000, N * pi / 30)
    check(
        variant,
        h_f=fluids.head_from_P(lost, 1000),
        P=megawatts,
        E=0.96 * megawatts * 4200 / 1000,
        N_s=by_discharge * sqrt(0.9),
        turbine=turbine,
    )
