"""simulate and compare, and the handling of flags."""

from pathlib import Path

import pytest
from support import SUITE, columns, tmgsyn, write


def test_traces_and_events_have_the_documented_form():
    text = tmgsyn("simulate", SUITE / "three-states.toml", "--events", "events.csv").stdout
    assert text.startswith("t,g,i,v\n0,0,0,-65\n")
    assert len(columns(text)["t"]) == 2001
    events = Path("events.csv").read_text()
    assert events.startswith("t,synapse,stream,x,u,y,z,release\n10,0,0,1,0.5,0.5,0,0.5\n")
    assert columns(events)["release"][1] == pytest.approx(0.25220978092375678, rel=1e-15, abs=0)


def test_flags_stand_for_a_scenario():
    write("spikes.dat", "10.5 7\n12.5 3\n20.5 7\n")
    scenario = write(
        "same.toml",
        "run = {tstop = 30, dt = 0.1}\n[[synapse]]\npreset = 'depressing'\nU = 0.3\ne = -10\n"
        "stream = [{weight = 0.02, spikes = [12.5]}, {weight = 0.02, spikes = [10.5, 20.5]}]",
    )
    flags = [
        "--preset",
        "depressing",
        "--set",
        "U=0.3",
        "--set",
        "e=-10",
        "--weight",
        "0.02",
        "--tstop",
        "30",
        "--dt",
        "0.1",
    ]
    assert (
        tmgsyn("simulate", "--spikes", "spikes.dat", *flags).stdout
        == tmgsyn("simulate", scenario).stdout
    )


def test_poisson_trains_follow_the_documented_method():
    def mixed(z):
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        return z ^ z >> 31

    uniforms = (
        (mixed((mixed(5) + k * 0x9E3779B97F4A7C15) % 2**64) >> 11) / 2**53 for k in range(1, 9999)
    )
    expected, t, whole = [], 0.0, 0
    while t < 1000:
        run = [next(uniforms)]
        while (value := next(uniforms)) < run[-1]:
            run.append(value)
        if len(run) % 2:
            expected.append(t := t + (whole + run[0]) * 1000 / 30)
        whole = 0 if len(run) % 2 else whole + 1
    scenario = write("p.toml", "[[synapse]]\nstream = [{poisson = {rate = 30, seed = 5}}]")
    assert (
        columns(tmgsyn("simulate", scenario, "-o", "/dev/null", "--events", "-").stdout)["t"]
        == expected[:-1]
    )


def test_compare_applies_the_tolerance():
    reference = write("a.csv", "t,g,v\n0,0,-65\n1,2,-60\n")
    candidate = write("b.csv", "t,g\n0,0\n1,2.001\n")
    tmgsyn("compare", reference, reference)
    tmgsyn("compare", reference, candidate, code=1)
    tmgsyn("compare", reference, candidate, "--rtol", 4e-4, code=1)
    tmgsyn("compare", reference, candidate, "--rtol", 6e-4)
    tmgsyn("compare", reference, candidate, "--atol", 0.002)
    tmgsyn("compare", reference, write("c.csv", "t,g\n0,0\n1,nan\n"), "--rtol", 1, code=1)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "name a subcommand"),
        ("simulate", "one scenario file"),
        ("simulate absent.toml", "absent.toml: cannot read it"),
        ("simulate --spikes s.txt --set U=2", "U must lie in [0, 1], got 2"),
        ("simulate --spikes s.txt --set tau1=2", "did you mean 'tau_1'?"),
        ("simulate --spikes s.txt --dt 0", "--dt must be"),
        ("simulate --spikes s.txt --weight 1,5", "--weight must be a number"),
        ("simulate --spikes s.txt --engine brian", "brian"),
        ("verify --preset depressing", "--spikes"),
        ("verify --rtol -1", "rtol must be"),
        ("verify --rtol nan", "rtol must be"),
        ("verify --mechanism tmgsyn_stabel", "did you mean 'tmgsyn_stable'?"),
        ("verify --mod absent.mod", "absent.mod: cannot read it"),
        ("verify .", "no .toml scenario"),
    ],
)
def test_bad_usage_is_exit_2(words, message):
    write("s.txt", "1.5\n")
    result = tmgsyn(*words.split(), code=2)
    assert message in result.stderr
    assert result.stdout == ""
