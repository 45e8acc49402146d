"""Which labelled values may stand for an argument of an equation, with which sign, and as what number."""

from pumpxl.audit.understanding.cells import EFFICIENCIES, POWERS, Known
from pumpxl.audit.understanding.equations import Equation, Role
from pumpxl.labels.scales import DIMENSIONS, NONE, Scale, combined
from pumpxl.units.constants import CV, GRAVITY, US_SPECIFIC_SPEED, WATER_DENSITY

EITHER_SIGN = 0
HEADS = frozenset({"head", "suction head", "discharge head", "static head", "suction lift", "level", "friction head"})
HEADS |= {"pressure", "differential pressure", "vapor pressure", "atmosphere", "velocity head", "surge"}
HEADS |= {"npsha", "npshr", "npsh"}
_STANDS_FOR = {
    "flow": {"mass flow"},
    "sg": {"density", "specific weight"},
    "viscosity": {"dynamic viscosity"},
    "npsha": {"npsh"},
    "npshr": {"npsh"},
    "impeller diameter": {"diameter", "outside diameter"},
    "bell diameter": {"diameter"},
    "shaft power": {"power", "motor power"},
    "hydraulic power": {"power"},
    "power": POWERS - {"motor size"},
    "cycle time": {"starts"},
    "wave speed": {"velocity"},
    "tip speed": {"velocity"},
    "motor efficiency": {"overall efficiency"},
    "differential pressure": {"friction head"},
    "friction head": {"differential pressure"},
}
_NEW = frozenset({"new", "required"})
_OLD = frozenset({"old", "design", "nominal"})
_SIDES = frozenset({"suction", "discharge"})


def results_like(quantity: str) -> frozenset[str]:
    """The results of equations that a cell of this quantity may be."""
    if quantity in POWERS:
        wider = {"power": {"hydraulic power", "shaft power"}, "input power": {"shaft power"}}
        return frozenset({quantity, "power", *wider.get(quantity.replace("motor power", "input power"), ())})
    if quantity in HEADS:
        return frozenset(
            {
                quantity,
                "head",
                "pressure",
                *{"npsh": ["npsha"], "head": ["surge"], "differential pressure": ["surge", "friction head"]}.get(
                    quantity, []
                ),
            }
        )
    wider = {"overall efficiency": {"efficiency"}, "velocity": {"tip speed"}, "diameter": {"impeller diameter"}}
    return frozenset({quantity, *wider.get(quantity, ())})


def is_open(role: Role) -> bool:
    """The head and the pressure of PUMP_HEAD may be any head and any pressure."""
    return role.quantity in ("head", "pressure") and role.marks <= {"head", "pressure"} and not role.kind.datum


def gives(equation: Equation, known: Known, scale: Scale | None) -> bool:
    result = equation.result
    if is_open(result) and any(map(is_open, equation.roles)):
        return scale is not None and scale.powers == result.powers
    if result.quantity == "head" and "total" in result.marks and known.marks & _SIDES == {"suction"}:
        return False  # on the suction side, a loss takes from the head
    if result.quantity in ("head", "pressure"):
        return known.quantity == result.quantity or (known.quantity == "friction head" and bool(equation.choices))
    return True


def sign_in(role: Role, equation: Equation | None, known: Known, value: float, result: Known) -> int | None:
    """None if it cannot stand for the role. Where the sheet's convention is not evident, either sign is right."""
    quantity, side = known.quantity, known.marks & _SIDES
    across = {"suction": -1, "discharge": 1}.get(next(iter(side)), EITHER_SIGN) if len(side) == 1 else EITHER_SIGN
    across = EITHER_SIGN if known.marks & {"either", "vacuum"} else across
    if role.marks & _SIDES and side and not side & role.marks and role.quantity in ("pressure", "diameter", "velocity"):
        return None
    if is_open(role):
        is_rise = result.quantity == "differential pressure" or (result.quantity == "head" and "total" in result.marks)
        return (across if is_rise and quantity == "pressure" else EITHER_SIGN) if quantity in HEADS else None
    if role.quantity == "static head":
        in_suction = equation is None or equation.result.quantity != "head"
        return _level_sign(known, value, across, in_suction, equation is None)
    if role.name == "pump_flow" and "inflow" in known.marks:
        return None
    if role.quantity == "level":
        return EITHER_SIGN if quantity in ("level", "static head") else None
    if role.quantity == "pressure" and role.kind.datum:
        if quantity == "atmosphere" and role.kind.datum == "absolute":
            return 1
        is_sided = bool(role.marks & _SIDES)
        fits = quantity == "pressure" and (bool(side) if is_sided else "discharge" not in side)
        return (EITHER_SIGN if "vacuum" in known.marks else 1) if fits else None
    if role.quantity == "differential pressure" or (role.quantity == "head" and "old" not in role.marks):
        if quantity in ("pressure", "suction head", "discharge head"):
            across = EITHER_SIGN if "loss" in role.marks else 1 if "head" in known.marks and not side else across
            return across if role.quantity != "head" or "total" in role.marks else None
        if quantity == "differential pressure":
            return 1
    if role.quantity == "efficiency" and quantity in EFFICIENCIES:
        return 1 if quantity == "efficiency" or result.quantity in POWERS - {"shaft power"} else None
    if role.quantity == "efficiency" and not quantity and known.scale and known.scale.label == "%" and 30 < value < 96:
        return EITHER_SIGN  # in a language that is not known
    if role.quantity == "shaft power" and quantity == "input power":
        return 1 if result.quantity in ("cost", "overall efficiency") else None
    if role.quantity == "speed" and quantity == "speed ratio":
        return 1 if "new" in role.marks else None
    if role.quantity == "sg" and ("solids" in known.marks) != ("solids" in role.marks):
        return None
    if quantity == role.quantity or quantity in _STANDS_FOR.get(role.quantity, ()):
        is_gain = role.quantity == "friction head" and (value < 0 or "either" in known.marks)
        return EITHER_SIGN if is_gain else 1
    return None


def _level_sign(known: Known, value: float, across: int, in_suction: bool, either: bool) -> int | None:
    """A level adds to NPSH and a lift takes from it. In a total head it is the other way round."""
    if known.quantity not in ("static head", "level", "suction lift", "suction head", "discharge head"):
        return None
    if known.quantity.endswith("n head") or known.quantity == "discharge head":
        return EITHER_SIGN if "total" not in known.marks else None
    if in_suction and not either and known.marks & _SIDES == {"discharge"}:
        return None
    if known.marks & {"either", "difference"} or {"lift", "head"} <= known.marks or either:
        return EITHER_SIGN
    if known.quantity == "suction lift" or (in_suction and "lift" in known.marks):
        return EITHER_SIGN if value < 0 else -1 if in_suction else 1
    if "centerline" in known.marks and known.quantity == "level":
        return -1 if in_suction else EITHER_SIGN
    is_plain_level = known.quantity == "level" and not known.marks & _SIDES
    if is_plain_level and (not in_suction or "water" not in known.marks):
        return 1 if in_suction and "liquid" in known.reading.words.lower() else EITHER_SIGN
    if in_suction:
        return 1 if known.marks & {"level", "water"} or "suction" in known.reading.words.lower() else EITHER_SIGN
    if across == -1 and known.quantity == "static head" and "suction" not in known.reading.words.lower():
        return EITHER_SIGN  # in French and Spanish it is as often a lift
    return across or 1


def newness(known: Known, result: Known) -> int:
    """Above zero for the new one of a pair of speeds, flows or diameters, and below for the old."""
    digits = {"1": -1, "2": 1}
    score = (
        bool(known.marks & _NEW)
        - bool(known.marks & _OLD)
        + sum(digits.get(each, 0) for each in known.reading.meaning.unknown)
    )
    is_backwards = bool(result.marks & _OLD) and not result.marks & _NEW
    return -score if is_backwards else score


def in_body_units(known: Known, scale: Scale | None, role: Role, sg: float) -> tuple[float, float] | None:
    """The size and offset that turn the sheet's number into the body's. A pressure stands for a head through `sg`."""
    if role.kind.dimension not in DIMENSIONS:
        return (size, 0.0) if (size := basis(known, scale)) else None
    if scale is None or scale.foreign:
        return (1.0, 0.0) if role.quantity == "cost" else None
    if role.quantity in ("cost", "time"):
        scale = scale.for_one_period()
    if role.quantity in ("cost", "price"):
        return scale.size * (3.6e6 if role.quantity == "price" else 1), 0.0
    if role.kind.dimension == "temperature":
        return scale.size, scale.unit.offset if scale.unit else 0.0
    if known.quantity == "speed ratio" or (known.quantity == "starts" and scale.powers == DIMENSIONS["speed"]):
        return scale.size, 0.0
    left = combined(role.powers, scale.powers, -1)
    density = WATER_DENSITY * (1.0 if role.quantity == "sg" else sg)
    for powers, size in (
        (NONE, 1.0),
        (DIMENSIONS["density"], density),
        (DIMENSIONS["specific weight"], density * GRAVITY),
    ):
        for way in (1, -1):
            if left == combined(NONE, powers, way):
                return scale.size * size**way * (60 if role.kind.dimension == "speed" else 1), 0.0
    return None


def basis(known: Known, scale: Scale | None) -> float | None:
    """One of it in the body's terms, for a specific speed or a valve coefficient whose label says which it is."""
    words = known.reading.words.lower()
    if known.quantity == "valve coefficient":
        return (CV if "cv" in words else 1.0) if ("cv" in words) != ("kv" in words) else None
    if scale and scale.unit and scale.unit.dimension == "specific speed" and scale.label.upper() != "SI":
        return scale.unit.scale
    return 1.0 if known.quantity == "api gravity" else US_SPECIFIC_SPEED if "gpm" in words else None
