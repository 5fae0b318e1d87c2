"""The fit on NumPy arrays, from the wheel."""

import re

import numpy as np
import pytest
from fit.amplitudes import FAST, SLOW, TRUTH, amplitudes, fits, sweeps, two_protocols


def values(result):
    return {name: estimate.value for name, estimate in result.parameters.items()}


def test_it_gives_what_the_command_gives(tmgsyn):
    (report,), done = fits(two_protocols(), "--unit", "pA", "--driving-force", "-70")
    data = np.genfromtxt("data.csv", delimiter=",", names=True, dtype=None, encoding="utf-8")
    labels = {"sweep": data["sweep"], "protocol": data["protocol"]}
    result = tmgsyn.fit(data["t"], data["amplitude"], **labels, unit="pA", driving_force=-70)
    assert result.report == report
    assert done.stdout.startswith(str(result))
    assert result.weight.low < 0.25 / 70 < result.weight.high


def test_a_row_for_each_sweep_with_its_own_train_in_any_order(tmgsyn):
    times = np.array([FAST, SLOW])[:, ::-1]
    exact = np.array([amplitudes(FAST, **TRUTH), amplitudes(SLOW, **TRUTH)])[:, ::-1]
    recorded = np.ma.array(exact, copy=True)
    recorded[0, 1], recorded[1, 2] = np.nan, 1e6
    recorded[1, 2] = np.ma.masked
    result = tmgsyn.fit(times, recorded, protocol=["fast", "slow"])
    assert values(result) == pytest.approx(TRUTH, rel=1e-6)
    assert result.fitted == pytest.approx(exact, rel=1e-6)
    assert [protocol["name"] for protocol in result.report["protocols"]] == ["fast", "slow"]
    assert result.weight is None


def test_means_and_held_parameters(tmgsyn):
    recorded = np.array(sweeps(FAST, 9, tau_1=0))
    held = {"tau_1": 0, "tau_facil": 100}
    single = tmgsyn.fit(FAST, recorded, **held)
    means = tmgsyn.fit(FAST, recorded.mean(0), sd=recorded.std(0, ddof=1), count=9, **held)
    assert means.sum_of_squares == pytest.approx(np.sum((recorded - single.fitted) ** 2))
    assert single.fitted[0] == pytest.approx(amplitudes(FAST, **values(single), tau_1=0))
    assert means.parameters["tau_facil"] == tmgsyn.Estimate(100, 100, 100)


@pytest.mark.parametrize(
    ("t", "amplitude", "options", "cause"),
    [
        ([0, 1], [1, "big"], {}, "amplitude must be an array of numbers"),
        ([0, 1], [[1, 2], [1]], {}, "amplitude must be an array of numbers"),
        ([0, 1, 2], [1, 2], {}, "t has shape (3,)"),
        ([0, np.nan], [1, 2], {}, "t must"),
        ([0, 9, 0, 9], [4, 3, 2, 1], {}, "apart with sweep"),
        ([], [], {}, "no amplitude was measured"),
        ([0, 9], [2, 1], {}, "too few stimuli"),
        (FAST, [1] * 7, {}, "equal throughout"),
        (FAST, FAST, {"sd": 1}, "both sd and count"),
        (FAST, FAST, {"U": "1"}, "U must be a number"),
        (FAST, [FAST], {"sweep": [1]}, "leave out sweep"),
    ],
)
def test_a_refusal_names_the_cause(tmgsyn, t, amplitude, options, cause):
    with pytest.raises(ValueError, match=re.escape(cause)):
        tmgsyn.fit(t, amplitude, **options)
