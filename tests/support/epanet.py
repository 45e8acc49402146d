"""Like pumps between two reservoirs, solved by the EPANET 2.2 library that wntr ships."""

from dataclasses import dataclass

import numpy as np
from wntr.epanet.toolkit import ENepanet
from wntr.epanet.util import EN


@dataclass
class Station:
    """In gpm, ft and inches. EPANET fits three points from shut-off as A − B·Q^C, and joins more by lines."""

    flows: np.ndarray
    heads: np.ndarray
    static_head: float
    length: float
    diameter: float
    c_factor: float
    k_total: float = 0.0
    pumps: int = 1
    arrangement: str = "parallel"

    @property
    def fit(self):
        return "power" if len(self.flows) in (1, 3) else "linear"

    def write(self, path, speeds):
        joints = [f"J{number}" for number in range(self.pumps if self.arrangement == "series" else 1)]
        ends = list(zip(["Inlet", *joints], joints, strict=False)) * (1 if self.arrangement == "series" else self.pumps)
        sections = {
            "JUNCTIONS": [f"{joint} -1000 0" for joint in joints],
            "RESERVOIRS": ["Inlet 0", f"Outlet {self.static_head}"],
            "PIPES": [f"Line {joints[-1]} Outlet {self.length} {self.diameter} {self.c_factor} {self.k_total}"],
            "PUMPS": [f"P{number} {start} {end} HEAD C PATTERN S" for number, (start, end) in enumerate(ends)],
            "CURVES": [f"C {flow} {head}" for flow, head in zip(self.flows, self.heads, strict=True)],
            "PATTERNS": [f"S {speed}" for speed in speeds],
            "TIMES": [f"DURATION {len(speeds) - 1}", "HYDRAULIC TIMESTEP 1:00", "PATTERN TIMESTEP 1:00"],
            "OPTIONS": ["UNITS GPM", "HEADLOSS H-W", "ACCURACY 0.00001"],
            "END": [],
        }
        path.write_text(
            "".join(f"[{name}]\n" + "".join(f"{line}\n" for line in lines) for name, lines in sections.items())
        )
        return path


def gravity_line(path, head, length, diameter, roughness, k_total, law, viscosity=1.0):
    """The flow between two reservoirs. In gpm, ft and inches; for "D-W" the roughness is in thousandths of a foot."""
    path.write_text(
        f"[JUNCTIONS]\nJ -1000 0\n[RESERVOIRS]\nInlet {head}\nOutlet 0\n[PIPES]\n"
        f"Line Inlet J {length / 2} {diameter} {roughness} {k_total}\n"
        f"Rest J Outlet {length / 2} {diameter} {roughness} 0\n"
        f"[OPTIONS]\nUNITS GPM\nHEADLOSS {law}\nVISCOSITY {viscosity}\nACCURACY 0.00001\n[END]\n"
    )
    return hourly_flows(path)[0]


def hourly_flows(path):
    epanet = ENepanet()
    epanet.ENopen(str(path), str(path.with_suffix(".rpt")), "")
    line = epanet.ENgetlinkindex("Line")
    epanet.ENopenH()
    epanet.ENinitH(0)
    flows, more = [], True
    while more:
        epanet.ENrunH()
        flows.append(epanet.ENgetlinkvalue(line, EN.FLOW))
        more = epanet.ENnextH() > 0
    epanet.ENcloseH()
    epanet.ENclose()
    return np.array(flows)
