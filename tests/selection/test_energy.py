"""A profile's energy, against EPANET 2.2's for the same pump and system."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq
from wntr.epanet.toolkit import ENepanet
from wntr.epanet.util import EN

from tests.support.catalogs import Pump

PUMP = Pump()
HEAD, STATIC = 42, 18
PROFILE = [(1, 1000), (0.8, 2500), (0.55, 3000), (0.4, 1500)]  # share of the duty flow, hours


def epanet(path, trim, pumps, speed, duty, valve=None):
    """Flow in m³/h and shaft power in kW. The line is a fitting that loses all but the static head at the duty."""
    velocity = duty / 3600 / (np.pi * 0.1**2)
    flows = np.linspace(1, 150 * trim, 80)
    sections = {
        "JUNCTIONS": ["Discharge -100 0", "Valve -100 0"],
        "RESERVOIRS": ["Inlet 0", f"Outlet {STATIC}"],
        "PIPES": [f"Line Valve Outlet 0.001 200 150 {(HEAD - STATIC) * 2 * 9.81 / velocity**2}"],
        "PUMPS": [f"P{number} Inlet Discharge HEAD H SPEED {speed}" for number in range(pumps)],
        "VALVES": [f"V Discharge Valve 200 {f'FCV {valve}' if valve else 'TCV 0'} 0"],
        "CURVES": [
            *(f"H {flow} {PUMP.head_at(flow, trim)}" for flow in (0, 80, 140)),
            *(f"E {flow} {100 * PUMP.efficiency_at(flow, trim)}" for flow in flows),
        ],
        "ENERGY": [f"PUMP P{number} EFFIC E" for number in range(pumps)],
        "OPTIONS": ["UNITS CMH", "HEADLOSS H-W", "ACCURACY 0.00001"],
        "END": [],
    }
    path.write_text("".join(f"[{name}]\n" + "".join(f"{line}\n" for line in lines) for name, lines in sections.items()))
    network = ENepanet()
    network.ENopen(str(path), str(path.with_suffix(".rpt")), "")
    network.ENopenH()
    network.ENinitH(0)
    network.ENrunH()
    pump = network.ENgetlinkindex("P0")
    found = [pumps * network.ENgetlinkvalue(pump, each) for each in (EN.FLOW, EN.ENERGY)]
    network.ENcloseH()
    network.ENclose()
    return found


@pytest.mark.parametrize("drive", ["none", "vfd"])
@pytest.mark.parametrize("pumps", [1, 3])
def test_a_profiles_energy_is_epanets(select, csv_file, tmp_path, drive, pumps):
    """EPANET has no motor, so the motor here is lossless. It is given the pump's formulas, and finds its own speeds."""
    duty, trim, path = 90 * pumps, PUMP.trim_for(90, HEAD), tmp_path / "station.inp"
    profile = csv_file("Flow (m3/h),Hours\n" + "".join(f"{share * duty},{hours}\n" for share, hours in PROFILE))
    settings = {"pumps": pumps, "drive": drive, "static_head": STATIC, "profile": f"@{profile}", "motor_efficiency": 1}
    best = select([PUMP], flow=duty, head=HEAD, **settings).best
    energy = 0
    for (share, hours), load in zip(PROFILE, best["loads"], strict=True):
        running, wanted = load["pumps"], share * duty
        if drive == "vfd":
            speed = brentq(lambda at, n=running, q=wanted: epanet(path, trim, n, at, duty)[0] - q, 0.6, 1.1, xtol=1e-6)
            flow, power = epanet(path, trim, running, speed, duty)
            assert load["speed_ratio"] == approx(speed, rel=1e-3)
        else:
            flow, power = epanet(path, trim, running, 1, duty, valve=wanted)
        assert flow == approx(wanted, rel=1e-3)
        energy += power * hours
    print(f"{drive}, {pumps}: {best['yearly_energy'] / energy - 1:+.3%}")
    assert best["yearly_energy"] == approx(energy, rel=0.005)


def test_the_fewest_pumps_run_and_idle_hours_cost_nothing(select, csv_file):
    profile = csv_file("Flow,Hours\n270,100\n181,100\n180,100\n50,100\n0,5000\n")
    best = select([PUMP], flow=270, pumps=3, profile=profile).best
    assert [load["pumps"] for load in best["loads"]] == [3, 3, 2, 1]
    assert f"{0.5 / PUMP.trim_for(90, 42):.0%}" in best["warnings"][0]


def test_a_profile_changes_the_ranking(select, csv_file):
    pumps = [Pump("small", flow=90, head=52), Pump("large", flow=115, head=48, efficiency=0.785)]
    assert select(pumps).ranking == ["large", "small"]
    assert select(pumps, profile=csv_file("Flow,Hours\n90,500\n45,7000\n")).ranking == ["small", "large"]


def test_a_flow_with_no_efficiency_is_not_ranked(select, csv_file):
    done = select([Pump(shares=tuple(np.linspace(0.5, 1.5, 11)))], profile=csv_file("Flow,Hours\n90,500\n30,700\n"))
    assert done.status == 1 and "profile's 30 m³/h" in done.reasons["A"]


@pytest.mark.parametrize(
    ("rows", "words"),
    [("95,100", "above the duty's"), ("90,5000\n50,5000", "more than a year's"), ("90,0", "no hours")],
)
def test_a_faulty_profile_is_refused(select, csv_file, rows, words):
    assert words in select([PUMP], profile=csv_file(f"Flow,Hours\n{rows}\n")).err
