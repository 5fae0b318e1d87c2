"""What `tmgsyn fit` says, and that its lines give the fitted amplitudes in NEURON."""

import math
import random
import re
import xml.etree.ElementTree as ET
from itertools import pairwise
from pathlib import Path

import pytest
from fit.amplitudes import (
    FAST,
    SLOW,
    TRUTH,
    amplitudes,
    fit,
    fits,
    long_rows,
    sweeps,
    table,
    two_protocols,
    values,
)
from support import ROOT, columns, tmgsyn, write


def notes(result):
    return "\n".join(result["notes"])


def test_the_report_is_right_and_the_same_on_every_run():
    (result,), first = fits(two_protocols())
    assert result["cell"] is None
    for name, estimate in result["parameters"].items():
        assert estimate["low"] < TRUTH[name] < estimate["high"]
    rows = [line.split(",") for line in two_protocols().split()[1:]]
    model = {
        (name, str(t)): a
        for name, times in {"fast": FAST, "slow": SLOW}.items()
        for t, a in zip(times, amplitudes(times, **values(result)), strict=True)
    }
    squares = sum((float(a) - model[name, t]) ** 2 for name, _, t, a in rows)
    assert result["sum_of_squares"] == pytest.approx(squares, rel=1e-9)
    assert "misses" not in notes(result)
    again, second = fits(two_protocols())
    assert (again, second.stdout) == ([result], first.stdout)


def test_a_held_parameter_stays():
    result = fit(two_protocols(noise=0, tau_1=0), "--set", "tau_1=0", "--set", "U=0.3")
    assert values(result) == pytest.approx(TRUTH, rel=1e-6)
    assert [e["held"] for e in result["parameters"].values()] == [True, False, False, False]


def test_a_different_train_in_each_sweep():
    generator, rows = random.Random(1), []
    for k in range(25):
        times = sorted(generator.sample(range(0, 1000, 5), 8))
        rows += long_rows(times, sweeps(times, 1, noise=0), k)
    result = fit(table("trial,skip,t,amplitude", rows))
    assert values(result) == pytest.approx(TRUTH, rel=1e-5)
    assert "cannot be told" in notes(result)


def test_a_limit_on_one_side():
    (result,), done = fits(two_protocols(tau_facil=0))
    estimate = result["parameters"]["tau_facil"]
    assert estimate["low"] is None
    assert 1 < estimate["high"] < 20
    assert f"tau_facil below {estimate['high']:.3g} ms: no facilitation seen" in done.stdout
    assert "to narrow tau_facil, record" in done.stdout


def test_a_trade_off():
    """With a small U, hardly anything is spent, and only U times the scale shows."""
    assert "U and scale trade off" in notes(fit(two_protocols(U=0.02, scale=-3000)))


def test_too_few_sweeps_are_named():
    assert "too few single sweeps" in notes(fit(two_protocols(count=1)))
    assert "too few" not in notes(fit(two_protocols()))


def test_a_model_that_misses_is_named():
    rows = long_rows(FAST, sweeps(FAST, 8), "a") + long_rows(SLOW, sweeps(SLOW, 8, U=0.45), "b")
    result = fit(table("protocol,sweep,t,amplitude", rows))
    assert "the model misses the data" in notes(result)
    for protocol in result["protocols"]:
        assert protocol["held_out_error"] > protocol["error"] > 2 * protocol["noise"]


def test_names_stay_text():
    name = '<script>"a" & {b} \x1b[2J'
    quoted = '"' + name.replace('"', '""') + '"'
    rows = long_rows(FAST, sweeps(FAST, 5), quoted, quoted)
    text = table("cell,protocol,sweep,t,amplitude (<b>)", rows)
    (result,), done = fits(text, "--html", "fit.html")
    assert (result["cell"], result["protocols"][0]["name"]) == (name, name)
    assert "\x1b" not in done.stdout + done.stderr
    page = Path("fit.html").read_text(encoding="utf-8")
    body = ET.fromstring(page[page.index("<body>") : page.index("</html>")])
    assert not [element for element in body.iter() if element.tag.endswith(("script", "}b"))]
    assert body.find(".//h2").text.startswith('Cell <script>"a" & {b}')
    assert len(body.findall(".//{*}svg")) == 2  # the data with the fit, and the residuals


HOC = """
{{ load_file("stdrun.hoc") }}
create soma
objref source, clamp, current, nil
soma clamp = new SEClamp(0.5)
{{ clamp.rs = 1e-9  clamp.dur1 = 1e9  clamp.amp1 = -70 }}
{lines}
current = new Vector()
{{ current.record(&synapse.i)  finitialize(-70) }}
for k = 0, 5 {{ connection.event(10 + 20*k) }}
{{ connection.event(310)  continuerun(320) }}
for k = 0, current.size() - 1 {{ printf("i %.17g\\n", current.x[k]) }}
"""
PYTHON = """
from neuron import h
h.load_file("stdrun.hoc")
soma, source = h.Section(), None
clamp = h.SEClamp(soma(0.5))
clamp.rs, clamp.dur1, clamp.amp1 = 1e-9, 1e9, -70
{lines}
current = h.Vector().record(synapse._ref_i)
h.finitialize(-70)
for t in {times}:
    connection.event(10 + t)
h.continuerun(320)
for i in current:
    print("i", i)
"""


def jumps(trace, decay=3, dt=0.025):
    """What each stimulus adds to what was left of the earlier ones."""
    added = [b - a * math.exp(-dt / decay) for a, b in pairwise(trace)]
    largest = max(map(abs, added))
    return [step for step in added if abs(step) > 1e-3 * largest]


@pytest.mark.parametrize(("language", "tau_1"), [("hoc", 3), ("python", 0)])
def test_neuron_gives_the_fitted_amplitudes_under_voltage_clamp(language, tau_1):
    flags = f"--unit pA --driving-force -80 --set e=10 --set tau_1={tau_1}"
    result = fit(two_protocols(), *flags.split())
    name, text = ("model.hoc", HOC) if language == "hoc" else ("model.py", PYTHON)
    model = write(name, text.format(lines=result["paste"][language], times=FAST))
    lines = tmgsyn("run", model).stdout.splitlines()
    picoamperes = [1000 * float(line[2:]) for line in lines if line.startswith("i ")]
    fitted = [mean["fitted"] for mean in result["protocols"][0]["means"]]
    assert jumps(picoamperes) == pytest.approx(fitted, rel=1e-5)  # the lines have six digits


def test_the_scenario_gives_the_fitted_conductances():
    result = fit(two_protocols(scale=250).replace("amplitude", "amplitude (nS)"))
    write("fit.toml", result["paste"]["scenario"] + f"spikes = {SLOW}\n")
    tmgsyn("simulate", "fit.toml", "--events", "events.csv", "-o", "traces.csv")
    releases = columns(Path("events.csv").read_text())["release"]
    assert f"weight = {values(result)['scale'] / 1000:.6g}" in result["paste"]["scenario"]
    fitted = [mean["fitted"] for mean in result["protocols"][1]["means"]]
    assert [1000 * result["weight"]["value"] * r for r in releases] == pytest.approx(fitted, 1e-5)


def test_the_manual_leads_from_the_csv_to_a_running_model():
    manual = (ROOT / "docs" / "fit.md").read_text(encoding="utf-8")
    command, shown = re.search(r"\$ tmgsyn (.*?)\n(.*?)```", manual, re.DOTALL).groups()
    Path("examples").symlink_to(ROOT / "examples")
    output = tmgsyn(*command.split()).stdout
    assert output.startswith(shown)
    model = re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1]
    assert re.search(r"python:\n(.*?)\n\n", output, re.DOTALL)[1] in model
    printed = re.search(r"prints (.*)", model)[1].split()
    assert tmgsyn("run", write("model.py", model)).stdout.split()[-len(printed) :] == printed
