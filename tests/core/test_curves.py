import numpy as np
import pytest
from pytest import approx

import pumpxl as px
from pumpxl.calls import examine, explain

# H = 380 − 0.06·Q − 0.0018·Q²
FLOWS, HEADS = [0, 150, 200, 300], [380, 330.5, 296, 200]
FITS = ["auto", "linear", "quadratic", "cubic", "power"]


def test_each_fit_against_its_closed_form():
    assert px.PUMP_CURVE(50, [0, 100], [100, 60]) == approx(80)
    assert px.PUMP_CURVE(100, FLOWS[1:] + FLOWS[:1], HEADS[1:] + HEADS[:1], "quadratic") == approx(356)
    assert px.PUMP_CURVE(100, [0, 150, 300], [380, 330.5, 200]) == approx(356)
    assert px.PUMP_CURVE(175, FLOWS, HEADS, "linear") == approx(313.25)
    assert px.PUMP_CURVE(FLOWS, FLOWS, HEADS) == approx(HEADS)
    assert px.PUMP_CURVE([0, 150, 200], 100, 90, "power") == approx([120, 52.5, 0])


def test_coefficients_are_in_the_callers_flow_unit():
    flows, heads = np.array([10, 40, 90, 130, 200, 260]), [99, 98, 91, 86, 60, 35]
    for units in ("US", "SI", "SI, L/s"):
        for degree, fit in enumerate(["linear", "quadratic", "cubic"], 1):
            assert px.PUMP_CURVE_FIT(flows, heads, fit, units) == approx(np.polyfit(flows, heads, degree)[::-1])
        for points in (flows, flows[1:4]):
            assert px.PUMP_CURVE_FIT(points, 120 - 0.004 * points**1.7, "power", units) == approx([120, 0.004, 1.7])
    assert px.PUMP_CURVE_FIT(100, 90, "power") == approx([120, 0.003, 2])


@pytest.mark.parametrize("fit", FITS)
@pytest.mark.parametrize("size", [1e-6, 1e6])
def test_no_fit_depends_on_the_size_of_the_flow_unit(fit, size):
    flows, heads = np.array([20, 80, 150, 200, 300]), [101, 100, 88, 75, 30]
    assert px.PUMP_CURVE(123 * size, flows * size, heads, fit) == approx(
        px.PUMP_CURVE(123, flows, heads, fit), rel=1e-7
    )
    assert px.PUMP_CURVE_FLOW(80, flows * size, heads, fit) == approx(
        px.PUMP_CURVE_FLOW(80, flows, heads, fit) * size, rel=1e-7
    )


def test_auto_never_overshoots_between_four_or_more_points():
    rng = np.random.default_rng(2)
    for _ in range(50):
        flows, values = np.cumsum(rng.uniform(1, 100, 6)), rng.uniform(0, 100, 6)
        for piece in range(5):
            between = px.PUMP_CURVE(np.linspace(*flows[piece : piece + 2], 20), flows, values)
            low, high = sorted(values[piece : piece + 2])
            assert low - 1e-9 <= between.min() and between.max() <= high + 1e-9


def test_a_parabola_that_swings_beyond_its_points_is_warned_and_never_negative():
    assert "swings beyond" in examine("PUMP_CURVE", [50, [0, 100, 200], [100, 100, 60]]).warnings[0]
    with pytest.raises(px.NoAnswerError, match="below zero"):
        px.PUMP_CURVE(50, [0, 100, 200], [1, 1, 40])


@pytest.mark.parametrize("fit", FITS)
def test_no_fit_is_extrapolated(fit):
    flows, heads = [50, 150, 200, 300], [372.5, 330.5, 296, 200]
    for flow in (49.9, 300.1):
        with pytest.raises(px.NoAnswerError, match="from 50 gpm to 300 gpm"):
            px.PUMP_CURVE(flow, flows, heads, fit)
    for head in (150, 400):
        with pytest.raises(px.NoAnswerError):
            px.PUMP_CURVE_FLOW(head, flows, heads, fit)


def test_flow_at_a_head_is_on_the_falling_branch_and_zero_above_the_peak():
    # H = 100 + 0.2·Q − 0.002·Q², which peaks at 105
    flows = px.PUMP_CURVE_FLOW([100, 104.8, 105, 105.1, 60], [0, 100, 200], [100, 100, 60])
    assert flows == approx([100, 60, 50, 0, 200])
    assert px.PUMP_CURVE_FLOW(100, [0, 50, 100, 200], [100, 100, 100, 60]) == approx(100)


def test_best_efficiency():
    flows = np.array([50, 150, 250, 350])
    assert px.PUMP_BEP(flows, [0.5, 0.78, 0.78, 0.5]) == approx(200)
    assert px.PUMP_BEP(flows, 80 - 0.001 * (flows - 220) ** 2, "quadratic") == approx(220)
    assert px.PUMP_BEP(flows, [0.5, 0.78, 0.78, 0.6]) == approx(200, rel=0.01)  # midway, but for the pull of the ends
    for efficiencies in ([40, 60, 70, 75], [70, 70, 70, 70]):
        with pytest.raises(px.NoAnswerError):
            px.PUMP_BEP(flows, efficiencies)


def test_the_best_efficiency_of_a_parabola_is_its_top_wherever_the_points_lie():
    flows = np.array([0, 70, 120, 260, 300, 390])
    for peak in range(110, 300, 7):
        assert px.PUMP_BEP(flows, 80 - 0.0008 * (flows - peak) ** 2) == approx(peak)


@pytest.mark.parametrize(
    "efficiencies", [[0, 51, 78, 78.1, 51.3], [0, 40, 58, 71, 77, 76.9, 65], [0, 45, 68, 78, 78, 78, 68, 50]]
)
def test_a_fifth_of_a_point_barely_moves_the_best_efficiency(efficiencies):
    flows = 60 * np.arange(len(efficiencies))
    best = px.PUMP_BEP(flows, efficiencies)
    for nudge in np.vstack([np.eye(len(flows))[1:], -np.eye(len(flows))[1:]]):
        assert px.PUMP_BEP(flows, efficiencies + 0.2 * nudge) == approx(best, rel=0.01)


def test_the_working_gives_the_residual_of_a_least_squares_fit():
    flows, heads = [0, 100, 200, 300], [100, 99, 80, 62]
    residual = np.abs(np.polyval(np.polyfit(flows, heads, 2), flows) - heads).max()
    working = explain("PUMP_CURVE", [150, flows, heads, "quadratic"])
    assert [step.value for step in working.steps] == approx([residual])
    assert "least-squares quadratic" in working.notes[0]


@pytest.mark.parametrize(
    ("flows", "heads", "fit"),
    [([1], [5], "auto"), ([1, 2], [5, 4], "quadratic"), ([1, 2, 3], [5, 4, 2], "cubic"), ([1, 2], [5, 4], "power")],
)
def test_too_few_points(flows, heads, fit):
    with pytest.raises(px.InputError, match="point"):
        px.PUMP_CURVE(1, flows, heads, fit)


def test_a_power_curve_refuses_a_rising_head():
    with pytest.raises(px.ImpossibleError):
        px.PUMP_CURVE(1, [0, 100, 200], [100, 105, 60], "power")


STRONG, WEAK = ([0, 100, 200], [100, 90, 60]), ([0, 80, 160], [80, 72, 48])


def test_in_parallel_a_weak_pump_gives_nothing_above_its_shut_off():
    flows, heads = px.PUMP_COMBINE("parallel", *STRONG, *WEAK).T
    expected = np.sqrt(np.maximum(100 - heads, 0) / 0.001) + np.sqrt(np.maximum(80 - heads, 0) / 0.00125)
    assert flows == approx(expected, abs=1e-4)
    assert (np.diff(flows) > 0).all() and (heads[0], heads[-1]) == approx((100, 60))
    assert np.isclose(heads, 80).any()


def test_a_drooping_weak_pump_joins_at_its_shut_off_and_not_at_its_peak():
    flows, heads = px.PUMP_COMBINE("parallel", *STRONG, [0, 100, 200], [80, 80, 40]).T
    alone = np.sqrt(np.maximum(100 - heads, 0) / 0.001)
    assert flows[heads > 80.001] == approx(alone[heads > 80.001], abs=1e-4)
    assert (flows - alone)[np.isclose(heads, 80)] == approx([0, 100], abs=1e-6)


def test_in_series_heads_add_over_the_flows_that_both_cover():
    flows, heads = px.PUMP_COMBINE("series", *STRONG, *WEAK).T
    assert heads == approx(180 - 0.00225 * flows**2)
    assert (flows[0], flows[-1], len(flows)) == approx((0, 160, 41))


def test_combining_never_extrapolates():
    flows, heads = px.PUMP_COMBINE("parallel", *STRONG, [80, 120, 160], [72, 62, 48]).T
    assert heads.max() == approx(72) and flows[0] == approx(28_000**0.5 + 80)
    with pytest.raises(px.NoAnswerError):
        px.PUMP_COMBINE("series", [0, 50], [10, 5], [100, 200], [10, 5])


@pytest.mark.parametrize("head", [80.1, 80.5, 81, 83, 79.9, 79])
def test_the_corner_where_a_pump_cuts_in_is_not_rounded_off(head):
    flows, heads = px.PUMP_COMBINE("parallel", *STRONG, *WEAK).T
    expected = ((100 - head) / 0.001) ** 0.5 + (max(80 - head, 0) / 0.00125) ** 0.5
    assert px.PUMP_CURVE_FLOW(head, flows, heads) == approx(expected, rel=2e-3)


@pytest.mark.parametrize("order", [1, -1])
def test_values_in_two_units_are_refused_in_any_order(order):
    with pytest.raises(px.InputError, match="different units"):
        px.PUMP_CURVE(100, [0, 100, 200][::order], ["120 ft", "35 m", "20 m"][::order])


def test_a_combined_curve_feeds_the_operating_point():
    flows, heads = px.PUMP_COMBINE("parallel", *STRONG, *WEAK).T
    flow = 30_000**0.5 + 8000**0.5
    assert px.PUMP_OPERATING_POINT(flows, heads, [0, flow], [20, 70]) == approx([flow, 70], rel=1e-4)
