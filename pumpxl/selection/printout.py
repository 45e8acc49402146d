"""A selection for the terminal."""

from pumpxl.fill.printout import Listing
from pumpxl.selection.report import Data
from pumpxl.units.wording import figure

_MOST_ROWS = 10


def listings(report: Data, everything: bool) -> list[Listing]:
    most = None if everything else _MOST_ROWS
    rejected = [(each["title"], each["reason"]) for each in report["rejected"][:most]]
    left_out = [(curve_name(each, report), each["reason"]) for each in report["left_out"][:most]]
    tables = (
        _candidates(report, most),
        Listing(("Rejected", "Why"), rejected),
        Listing(("Curve left out", "Why"), left_out),
    )
    return [each for each in tables if each.rows]


def curve_name(curve: Data, report: Data) -> str:
    return f"{curve['title']}, {figure(curve['diameter'], 4)} {report['units']['diameter']}"


def _candidates(report: Data, most: int | None) -> Listing:
    units, candidates = report["units"], report["candidates"][:most]
    columns = {
        "diameter": (f"Impeller\n{units['diameter']}", ".4g"),
        "speed": ("Speed\nrpm", ".0f"),
        "efficiency": ("Eff.", ".1%"),
        "bep_share": ("Of\nBEP", ".0%"),
        "npsh_margin": (f"NPSH\nspare {units['head']}", ".1f"),
        "head_rise": ("Head\nrise", ".0%"),
        "head_room": ("Head\nroom", ".0%"),
        "motor_size": (f"Motor\n{units['power']}", ".4g"),
        "yearly_energy": ("Energy\nkWh/year", ",.0f"),
        "yearly_cost": ("Energy\ncost/year", ",.0f"),
        "life_cycle_cost": ("Life-cycle\ncost", ",.0f"),
    }
    columns = {key: each for key, each in columns.items() if any(row[key] is not None for row in candidates)}
    rows = [
        (
            f"{rank} {row['title']}",
            *("-" if row[key] is None else format(row[key], style) for key, (_, style) in columns.items()),
            row["verdict"].upper(),
        )
        for rank, row in enumerate(candidates, 1)
    ]
    return Listing((f"Ranked by\n{report['ranked_by']}", *(title for title, _ in columns.values()), "Verdict"), rows)


def closing_lines(report: Data, everything: bool) -> list[str]:
    lines = list(report["notes"])
    counts = [len(report[key]) for key in ("candidates", "rejected", "left_out")]
    if not everything and max(counts) > _MOST_ROWS:
        lines.append("--all prints all {} candidates, {} rejected models and {} curves left out.".format(*counts))
    chosen = next((each for each in report["candidates"] if each["title"] == report["chosen"]), None)
    if not chosen:
        return [*lines, "FAIL: no model fits. The rules are settings, which --set can change."]
    lines += [f"Warning: {text}" for text in chosen["warnings"]]
    verdict = f"{chosen['verdict'].upper()}: {curve_name(chosen, report)}"
    return [
        *lines,
        " ".join([f"{verdict}." if chosen["rests_on"] else f"{verdict}, meets every rule.", *chosen["rests_on"]]),
    ]
