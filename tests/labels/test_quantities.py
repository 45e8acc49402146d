import pytest

from pumpxl.labels.quantities import meaning_of, quantity_named
from pumpxl.labels.scales import DIMENSIONS, read_scale


@pytest.mark.parametrize(
    ("label", "unit", "quantity"),
    [
        *((word, "m3/h", "flow") for word in ("Caudal", "Débit", "Vazão", "Förderstrom", "Расход", "流量", "Q")),
        *((word, "m", "head") for word in ("TDH", "Foerderhoehe", "HMT", "Altura manométrica total", "Prevalenza")),
        *((word, "m", "friction head") for word in ("Pertes de charge", "Rohrreibungsverlust", "Friction at duty")),
        ("Flow at best efficiency", "", "flow"),
        ("Efficiency at rated flow", "", "efficiency"),
        ("Motorwirkungsgrad", "%", "motor efficiency"),
        ("Power at the shaft", "kW", "shaft power"),
        ("Velocidad", "rpm", "speed"),
        ("Velocidad", "m/s", "velocity"),
        ("Densité", "", "sg"),
        ("Density", "kg/m³", "density"),
        ("Pressure drop", "bar", "friction head"),
        ("Dampfdruck", "bar", "vapor pressure"),
        ("NPSH (available)", "m", "npsha"),
        ("NPSH requis", "m", "npshr"),
        ("Darcy friction factor", "", "friction factor"),
        ("Sum of K, pipe included", "", "k"),
        ("Hazen-Williams C", "", "c factor"),
        ("Liquid level above pump", "m", "level"),
        ("Innendurchmesser", "mm", "diameter"),
        ("Remarks", "", ""),
        ("D", "", ""),
    ],
)
def test_a_label_names_its_quantity(label, unit, quantity):
    assert meaning_of(label, read_scale(unit).powers if unit else None).quantity == quantity


def test_a_heading_with_a_word_that_is_not_known_names_nothing():
    assert quantity_named("Seal flush flow").quantity == ""
    assert quantity_named("Caudal de la bomba").quantity == "flow"


@pytest.mark.parametrize(
    ("text", "dimension", "size"),
    [
        ("€/kWh", "price", 1 / 3.6e6),
        ("U/min", "speed", 1 / 60),
        ("м³/ч", "flow", 1 / 3600),
        ("m/s²", "acceleration", 1),
        ("kJ/(kg·K)", "specific heat", 1000),
        ("kN/m3", "specific weight", 1000),
        ("ft/100 ft", "ratio", 0.01),
        ("h/a", "ratio", 1 / 8760),
        ("N·m", "energy", 1),
        ("m.c.a.", "pressure", 9806.65),
        ("kg/cm²", "pressure", 98066.5),
        ("CV", "power", 735.49875),
    ],
)
def test_a_unit_has_its_dimension_and_size(text, dimension, size):
    scale = read_scale(text)
    assert (scale.powers, scale.size) == (DIMENSIONS[dimension], pytest.approx(size))


@pytest.mark.parametrize("text", ["P-101", "Cooling water", "12", "Tag", "see note"])
def test_other_text_is_no_unit(text):
    assert read_scale(text) is None
