"""Model-written sheets that are right, each in an idiom that is easily taken for a mistake."""

import pytest

from pumpxl.audit.audit import audit_workbook
from tests.audit.understanding.conftest import cells_of


def table(rows, formulas):
    return "".join(f"\n{row}|{formulas}" for row in rows.split(";"))


RIGHT = {
    "a gradient is no liquid's weight": """Flow|200|m3/h
        Unit resistance|160|Pa/m
        Head|23|m
        Efficiency|0.78
        Shaft power|=B1*B3/367/B4|kW""",
    "a pitot reading": """Nozzle bore|1.75|in
        Pitot pressure|32|psi
        Flow|=29.84*B1^2*SQRT(B2)|gpm""",
    "a jet with its own density": """Pressure|9|bar
        Density|950|kg/m3
        Jet velocity|=447.2*SQRT(B1/B2)|m/s""",
    "readings corrected to the rated speed": "Rated speed|1770|rpm\n\nSpeed (rpm)|Flow (gpm)|Corrected flow (gpm)"
    + table("1783|500;1775|1000;1762|1500", "=B#*$B$1/A#"),
    "the greatest suction lift": """Pression atmosphérique|9.6|m
        Tension de vapeur|0.24|m
        Pertes aspiration|0.5|m
        NPSH requis|2.8|m
        Hauteur d'aspiration maximale|=B1-B2-B3-B4-0.5|m""",
    "an allowance in the unit of its total": """Head|73|ft
        Safety factor 10%|=B1*0.1
        Design head|=B1+B2|ft""",
    "a day's volume": """Capacity|24|MLD
        Daily energy|3524|kWh
        Specific energy|=B2/B1|kWh/ML""",
    "Min. and meter in a heading": "Absorbed kW|Min. kW|kWh meter|Energy (kWh)\n18|=A2*1.15|880|=C2-800",
    "Fanning in brackets": "Reynolds number|50000\nFriction factor (Fanning)|=0.0791/B1^0.25\nFlow|400|gpm\n"
    "Bore|5|in\nVelocity|=0.4085*B3/B4^2|ft/s",
    "no efficiency at shutoff": "Flow (m3/h)|Head (m)|Efficiency (%)|Power (kW)"
    + table("0|52|0;50|51|42;100|48|65", "=IF(C#=0,0,A#*B#/(3.67*C#))"),
    "a first step that is typed": """Time (min)|Inflow (L/s)|Volume (m3)
        0|5|0
        5|200|=(B3+B2)/2*(A3-A2)*0.06
        10|400|=(B4+B3)/2*(A4-A3)*0.06
        15|600|=(B5+B4)/2*(A5-A4)*0.06""",
    "a first case that would divide by zero": "Volume (m3)|Energy (kWh)|kWh/m3\n0|0|0"
    + table("920|310;880|295;1010|345", "=B#/A#"),
    "columns that compare two cases": """Item|Unit|Predicted|Tested|Test/Pred|Ratio
        Flow|m3/h|250|243|=D#/C#|0.972
        Head|m|40|41.2|=D#/C#|=F2^2""",
    "Hazen-Williams at no flow": "Diameter|8|in\nLength|3000|ft\n\nFlow (gpm)|Friction (ft)"
    + table("0;450;900", "=10.44*$B$2*A#^1.85/(100^1.85*$B$1^4.8655)"),
    "trial sizes": "Flow|140|m3/h\n\nBore (mm)|Velocity (m/s)" + table("52.5;77.9;102.3;154.1", "=353.7*$B$1/A#^2"),
    "a tank and a steel pipe": """Tank diameter|12|m
        Pipe density|7850|kg/m3
        Area|=PI()*B1^2/4|m2
        Mass|=B2*B3*0.01|kg
        Flow|400|gpm
        Bore|5|in
        Velocity|=0.4085*B5/B6^2|ft/s""",
    "a control valve is not in the suction": """Source pressure|35|psia
        Vapor pressure|20|psia
        Suction loss|0.4|psi
        Suction pressure|=B1-B3|psia
        NPSHA|=(B4-B2)*2.31|ft
        Control valve drop|10|psi
        Discharge pressure|=120+B6|psia""",
    "an average beside an overall figure": "Day|Volume (m3)|Energy (kWh)|kWh/m3"
    + table("Mon|920|310;Tue|880|295;Wed|1010|345", "=C#/B#")
    + "\nTotal|=SUM(B2:B4)|=SUM(C2:C4)|=C5/B5\nAverage|||=AVERAGE(D2:D4)",
    "a standby pump": """Pump|Status|Flow (m3/h)
        P-1|Duty|120
        P-2|Duty|120
        P-3|Standby|120
        Firm capacity||=SUM(C2:C3)""",
    "a mean of two levels": "Low level|2|m\nHigh level|6|m\nOverflow level|6.5|m\nMean level|=AVERAGE(B1:B2)|m",
    "choices amid the steps, below values for the record": """Ambient temperature|40|°C
        Site altitude|150|m
        Demand|2400|m3/d
        Hours|20|h
        Length|800|m
        Flow|=B3/B4|m3/h
        Calculated diameter|=SQRT(4*B6/3600/PI()/1.5)*1000|mm
        Adopted diameter|200|mm
        Friction loss|=10.67*B5*(B6/3600/150)^1.852/(B8/1000)^4.87|m
        Total head|=B9+30|m""",
    "a pipe and a strainer among fittings": "Item|Length (m)|K|Velocity (m/s)|Loss (m)"
    + table("Bend||0.3|1.6;Valve||0.2|1.6", "=C#*D#^2/19.62")
    + "\nPipe|40||1.6|=0.1*B#*D#^2/19.62"
    + table("Tee||0.9|1.6;Bend||0.3|1.6", "=C#*D#^2/19.62")
    + "\nStrainer|||1.6|1.5"
    + table("Bend||0.3|1.6;Exit||1|1.6", "=C#*D#^2/19.62"),
    "suction and discharge side by side": """Item|Unit|Suction|Discharge|Total
        Velocity head|ft|0.2|0.9|=D#-C#
        Gauge height|ft|1|2|=D#-C#
        Friction loss|ft|1.2|17|=C#+D#
        Elevation|ft|6|55|=D#-C#
        Pressure head|ft|2|48|=D#-C#
        Head|ft|=C5+C6-C4|=D5+D6+D4|=D#-C#""",
    "the coefficients of a system curve": """Flow|240|m3/h
        Static head|30|m
        Friction|17|m
        System coefficient|=B3/B1^2
        System K|=B3/B1^2
        Loss coefficient|0.0003
        Operating head|=B2+B4*B1^2|m
        Operating head|=B2+B5*B1^2|m
        Operating head|=B2+B6*B1^2|m""",
    "one motor of three, and starts an hour": """Flow|150|m3/h
        Head|149|m
        Total absorbed power|=3*B1*B2/367/0.71|kW
        Motor size|110|kW
        n|12|1/h
        Sump volume|=B1/4/B5|m3""",
    "a table of conversion factors": """Flow|500|gpm
        Flow|=B1*VLOOKUP(C1,A5:B6,2,FALSE)|m3/s

        Unit|Factor
        gpm|0.00006309
        m3/h|0.00027778""",
}


@pytest.mark.parametrize("idiom", RIGHT)
def test_a_right_sheet_raises_no_alarm(plant, idiom):
    findings = audit_workbook(plant(cells_of(RIGHT[idiom])), working=False).findings
    assert [(each.address.a1, each.message) for each in findings if each.severity != "note"] == []
