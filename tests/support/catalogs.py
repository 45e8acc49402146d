"""Imaginary pumps that obey the affinity laws exactly, so that whatever a selection says of them has a closed form."""

import json
import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq

HEADER = "Model,Speed (rpm),Diameter (mm),Flow (m3/h),Head (m),Efficiency (%),NPSHR (m)"
EXAMPLE = Path(__file__).parents[2] / "workbooks" / "example-catalog.csv"
KW_PER_FLOW_HEAD = 999.016 * 9.80665 / 3.6e6


@dataclass(frozen=True)
class Pump:
    """In m³/h, m and mm, at the best efficiency of the largest impeller."""

    name: str = "A"
    flow: float = 100
    head: float = 50
    efficiency: float = 0.75
    npshr: float = 3
    diameter: float = 200
    speed: float = 2950
    droop: float = 0.25
    trims: tuple = (1, 0.9, 0.8)
    shares: tuple = tuple(np.linspace(0, 1.5, 16))

    def head_at(self, flow, trim):
        return self.head * ((1 + self.droop) * trim**2 - self.droop * (flow / self.flow) ** 2)

    def efficiency_at(self, flow, trim):
        share = flow / self.flow / trim
        return self.efficiency * share * (2 - share)

    def npshr_at(self, flow, trim):
        return self.npshr * (0.5 + 0.5 * (flow / self.flow / trim) ** 2)

    def power_at(self, flow, trim):
        return KW_PER_FLOW_HEAD * flow * self.head_at(flow, trim) / self.efficiency_at(flow, trim)

    def trim_for(self, flow, head):
        return brentq(lambda trim: self.head_at(flow, trim) - head, 0.1, 2)

    def rows(self):
        return [
            [
                *(self.name, self.speed, self.diameter * trim, flow, self.head_at(flow, trim)),
                *(100 * self.efficiency_at(flow, trim), self.npshr_at(flow, trim)),
            ]
            for trim in self.trims
            for flow in self.flow * trim * np.array(self.shares)
        ]


def as_text(rows, header=HEADER):
    def cell(value):
        return "" if value is None else value if isinstance(value, str) else f"{value:.8g}"

    return "\n".join([header, *(",".join(map(cell, row)) for row in rows)]) + "\n"


def run_select(cli, catalog, *options, flow=90, head=42, units="SI", **settings):
    words = [word for name, value in settings.items() for word in ("--set", f"{name}={value}")]
    words += ["--units", units] if units else []
    done = cli("select", catalog, "--flow", flow, "--head", head, *words, *options, "--json")
    if done.status < 2:
        done.report = json.loads(done.out)
        done.ranking = [each["model"] for each in done.report["candidates"]]
        done.best = next(iter(done.report["candidates"]), None)
        done.reasons = {each["model"]: each["reason"] for each in done.report["rejected"]}
        done.left_out = {each["diameter"]: each["reason"] for each in done.report["left_out"]}
    return done


def real(name):
    if "PUMPXL_REAL_DATA" not in os.environ:
        pytest.skip("PUMPXL_REAL_DATA does not name a folder of makers' curves")
    return Path(os.environ["PUMPXL_REAL_DATA"], name)
