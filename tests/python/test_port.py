"""The port on NumPy arrays, from the wheel."""

import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import support
from support import SUITE, columns, run, write

D, F = {"preset": "depressing"}, {"preset": "facilitating"}
NO_FACILITATION = {"U": 0.5, "tau_facil": 0}


# The right values were computed with 60 digits.
@pytest.mark.parametrize(
    ("spikes", "parameters", "right"),
    [
        ([10, 20], D, [0.5, 0.25220978092375678]),
        ([10, 20], {**D, "tau_1": 20}, [0.5, 0.25066293999972677]),
        ([30, 10, 20], F, [0.10230958472592902, 0.04, 0.075110283463354199]),
        ([10, 510], {}, [0.04, 0.06327319176994655]),
        ([10], {"u0": np.float32(0.5)}, [0.51522392019960067]),
        ([10, 20], {**NO_FACILITATION, "tau_1": 10, "tau_rec": 10}, [0.5, 0.31606027941427884]),
        ([10, 10], {"U": Fraction(1, 10), "tau_1": 10, "tau_rec": 0}, [0.1, 0.171]),
        ([], D, []),
    ],
)
def test_releases_are_right(tmgsyn, spikes, parameters, right):
    result = tmgsyn.releases(spikes, **parameters)
    assert result.dtype == np.float64
    assert result.tolist() == pytest.approx(right, rel=1e-14, abs=0)


@pytest.mark.parametrize("dtype", ["u1", "i8", "f4", "f8", ">f8"])
def test_releases_take_any_layout_and_leave_it_alone(tmgsyn, dtype):
    table = np.array([[20, 0], [10, 0]], dtype)
    table.flags.writeable = False
    assert tmgsyn.releases(table[:, 0], **D).tolist() == pytest.approx([0.25220978092375678, 0.5])


@pytest.mark.parametrize(
    ("spikes", "parameters", "message"),
    [
        ([1], {"U": 2}, "U must lie in [0, 1], got 2"),
        ([], {"tau_1": 0}, "tau_1 must be finite and above 0"),
        ([1], {"tau_rec": np.nan}, "tau_rec must be finite"),
        ([1], {"U": "0.5"}, "U must be a number"),
        ([1], {"U": [0.5]}, "U must be a number"),
        ([1], {"U": 10**400}, "U must be"),
        ([1], {"preset": "fast"}, "preset must be depressing or facilitating, got 'fast'"),
        ([1], {"preset": 3}, "preset must be a name"),
        ([1, -2], {}, "spikes[1] must be finite and 0 or more, got -2"),
        ([np.nan], {}, "spikes[0] must be finite"),
        ([1, 2, np.inf], {}, "spikes[2] must be finite"),
        *(
            (spikes, {}, "spikes must be a flat sequence of times")
            for spikes in (5, None, [[1, 2]], [[1], [2, 3]], ["1"], [1j], [True, False])
        ),
    ],
)
def test_releases_refuse_bad_arguments(tmgsyn, spikes, parameters, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        tmgsyn.releases(spikes, **parameters)


def test_traces_and_events_are_those_of_neuron(tmgsyn):
    synapse = "[[synapse]]\nU = {}\nstream = [{{spikes = [1, 7.01]}}, {{spikes = [3, {}]}}]\n"
    scenario = write("two.toml", synapse.format(0.3, 4) + synapse.format(0.1, 9))
    output = support.tmgsyn("simulate", scenario, "--engine", "neuron", "--events", "events.csv")
    traces = tmgsyn.simulate(scenario)
    for result, text in ((traces, output.stdout), (traces.events, Path("events.csv").read_text())):
        for name, right in columns(text).items():
            assert np.any(right)
            np.testing.assert_array_equal(getattr(result, name), right, name)


def test_a_mapping_is_a_scenario_too(tmgsyn):
    write("train.txt", "10\n20\n")
    trains = [{"spikes": np.array([20.0, 10.0])}, {"spikes": range(10, 21, 10)}]
    trains += [{"spikes": (np.int8(10), 20)}, {"file": Path("train.txt")}]
    traces = tmgsyn.simulate(
        {"run": {"tstop": np.float32(30), "dt": 0.5}, "synapse": [{**D, "stream": trains}]}
    )
    assert traces.t.tolist() == [n / 2 for n in range(61)]
    assert traces.events.stream.tolist() == [0, 1, 2, 3] * 2
    assert traces.events.release.tolist() == pytest.approx([0.5] * 4 + [0.25220978092375678] * 4)


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        ("absent.toml", "^absent.toml: cannot read it"),
        ("absent\udcff.toml", r"^absent\\xff.toml: cannot read it"),
        (SUITE, "folder"),
        (7, "must be a path or a mapping, got int"),
        ({}, "synapse"),
        ({"synapse": [{"U": 2}]}, r"^U must lie in \[0, 1\], got 2"),
        ({"synapse": [{"tau1": 2}]}, "did you mean 'tau_1'"),
        ({"synapse": [{"U": None}]}, "^U cannot be None"),
    ],
)
def test_a_bad_scenario_is_refused(tmgsyn, scenario, message):
    with pytest.raises(ValueError, match=f"(?i){message}"):
        tmgsyn.simulate(scenario)


def test_the_port_works_without_neuron_and_load_says_what_is_missing(python):
    script = "import sys; sys.modules['neuron'] = None; import tmgsyn\n"
    result = run(python, "-c", script + "print(tmgsyn.releases([1])); tmgsyn.load()", code=1)
    assert result.stdout == "[0.04]\n"
    assert "NeuronError: cannot import NEURON" in result.stderr


def test_the_manuals_examples_give_what_they_show(python):
    output = run(python, "-m", "doctest", "-v", support.ROOT / "docs" / "python.md").stdout
    assert int(re.search(r"(\d+) passed", output)[1]) > 5
