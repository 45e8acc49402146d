"""The sheets' calculations done again with no pumpxl, in SI, from the sources' equations and other libraries."""

import math
from types import SimpleNamespace

import numpy as np
from CoolProp.CoolProp import PropsSI
from fluids.atmosphere import ATMOSPHERE_1976
from fluids.friction import Colebrook
from scipy.interpolate import PchipInterpolator, make_interp_spline
from scipy.optimize import brentq

G, FOOT, INCH, HP, PSI, POUND = 9.80665, 0.3048, 0.0254, 745.69987158, 6894.757293, 0.45359237
GPM = 231 * INCH**3 / 60
SAMPLE_PLANT = {
    "unit_count": 3, "design_units_running": 2, "required_flow": 14.2, "static_lift": 61, "level_variation": 0.9,
    "suction_loss": 0.3, "manifold_loss": 1.5, "line_loss": 5.5, "altitude": 1000, "water_temperature": 35,
    "suction_head": 1, "frequency": 60,
}  # fmt: skip


def liquid(celsius, name="Water"):
    density, viscosity, vapor = (PropsSI(what, "T", celsius + 273.15, "Q", 0, name) for what in "DVP")
    return SimpleNamespace(density=density, viscosity=viscosity / density, vapor=vapor)


def atmosphere(altitude):
    return ATMOSPHERE_1976(altitude).P


def monograph(plant, heads=(0.9581, 1, 1.0606), flows=(1.05, 1, 0.95), sigmas=(1.1, 1, 0.93), poles=None):
    p = SimpleNamespace(**{"stages": 1, "eyes": 1, "line_friction": 0} | plant)
    water = liquid(p.water_temperature)
    net = atmosphere(p.altitude) / (998.2 * G) - water.vapor / (water.density * G) - p.suction_loss

    def head(running, fall):
        share = running / p.unit_count
        line = p.line_friction * share**1.85 + (p.line_loss - p.line_friction) * share**2
        return p.static_lift + fall + p.suction_loss + p.manifold_loss + line

    def reading(values, at):
        return float(make_interp_spline(heads, values, k=1)(at / h))

    h, highest = head(p.design_units_running, 0), head(p.unit_count, p.level_variation)
    flow = p.required_flow / reading(flows, highest) * 1.02
    trial = 154 * (net + p.suction_head) ** 0.75 / math.sqrt(flow / p.eyes)
    poles = poles or min(range(2, 400, 2), key=lambda poles: abs(120 * p.frequency / poles - trial))
    speed = 120 * p.frequency / poles
    ns = speed * math.sqrt(flow / p.eyes) / (h / p.stages) ** 0.75
    sigma = 1212e-6 * ns**1.33
    cases = [(n, fall) for n in range(1, p.unit_count + 1) for fall in (p.level_variation, 0, -p.level_variation)]
    depths = {case: sigma * reading(sigmas, head(*case)) * head(*case) / p.stages - net + case[1] for case in cases}
    adopted, left = max(*depths.values(), p.level_variation), p.unit_count - 1
    return {
        "design_head": h,
        "min_head": head(1, -p.level_variation),
        "max_head": highest,
        "design_flow": flow,
        "speed": speed,
        "specific_speed": ns,
        "sigma": sigma,
        "impeller_d1": 84600 * (0.82 + 6.4e-3 * ns - 3.3e-6 * ns**2) * math.sqrt(h / p.stages) / speed,
        "impeller_d3": 550 * 810 * (ns / 1000) ** 0.707 * math.sqrt(h / p.stages) / speed,
        "design_power": 9.8 * flow * h / 0.91,
        "impeller_setting": max(depths.values()),
        "suction_specific_speed": speed * math.sqrt(flow / p.eyes) / (net + adopted) ** 0.75,
        "firm_capacity": left * flow / 1.02 * reading(flows, head(left, p.level_variation)),
        "governing_units_running": max(depths, key=depths.get)[0],
    }


def pipe_loss(flow, bore, length, k, viscosity, roughness=0.0018 * INCH):
    velocity = flow / (math.pi * bore**2 / 4)
    reynolds = velocity * bore / viscosity
    assert not 2000 < reynolds < 4000, "no agreed friction factor"
    factor = 64 / reynolds if reynolds <= 2000 else Colebrook(reynolds, roughness / bore)
    return (factor * length / bore + k) * velocity**2 / (2 * G)


def velocity_head(flow, bore):
    return (flow / (math.pi * bore**2 / 4)) ** 2 / (2 * G)


def hazen_williams(flow, bore, length, c):
    """From the original form, V = 0.849·C·R^0.63·S^0.54."""
    return length * (flow / (math.pi * bore**2 / 4) / (0.849 * c * (bore / 4) ** 0.63)) ** (1 / 0.54)


def crane_factor(bore):
    """Of clean steel pipe in full turbulence."""
    return 0.25 / math.log10(0.0018 * INCH / bore / 3.7) ** 2


def best_flow(flows, efficiencies):
    """The top of the parabola through the three best points."""
    top = np.argsort(efficiencies)[-3:]
    bend, slope, _ = np.polyfit(np.array(flows)[top], np.array(efficiencies)[top], 2)
    return -slope / (2 * bend)


class Pump:
    """A vendor's points at a ratio of speed and of trim, corrected by ANSI/HI 9.6.7 if given a viscosity."""

    def __init__(self, points, speed=1.0, trim=1.0, viscosity=None, rpm=None):
        flows, heads, efficiencies, npshrs = np.array(points, dtype=float).T
        self.npshr = PchipInterpolator(flows * speed, npshrs * speed**2, extrapolate=False)
        flows, heads = flows * speed * trim, heads * (speed * trim) ** 2
        best = best_flow(flows, efficiencies)
        if viscosity:
            b = 16.5 * (viscosity * 1e6) ** 0.5 * PchipInterpolator(flows, heads)(best) ** 0.0625
            b /= (best * 3600) ** 0.375 * (rpm * speed) ** 0.25
            cq = 2.71 ** (-0.165 * math.log10(b) ** 3.15)
            heads = heads * (1 - (1 - cq) * (flows / best) ** 0.75)
            best, flows, efficiencies = best * cq, flows * cq, efficiencies * b ** (-0.0547 * b**0.69)
        self.head = PchipInterpolator(flows, heads)
        self.efficiency = PchipInterpolator(flows, efficiencies)
        self.bep, self.end = best, flows[-1]

    def flow_against(self, system):
        return brentq(lambda flow: self.head(flow) - system(flow), 0.3 * self.end, self.end)
