"""`verify --port`: the protocol, ports that misbehave, and the guide in docs/."""

import json
import re
import shlex
import shutil
import time
from pathlib import Path

import pytest
from support import BUILD, PROGRAM, ROOT, SUITE, neuron_python, run, tmgsyn, write

SCENARIO = SUITE / "delays.toml"


def verify(script, *flags, code):
    write("port.sh", script)
    return tmgsyn(
        "verify", SCENARIO, "--port", "sh port.sh", "--shrink-seconds", 0, *flags, code=code
    )


def running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    except OSError:
        return False


def test_the_port_gets_the_resolved_scenario_and_the_report_names_its_signals():
    simulate = shlex.join([str(PROGRAM), "simulate", str(SCENARIO)])
    result = verify(f'cp "$1" given.json; {simulate} | cut -d, -f1,4 > "$2"', code=0)
    assert "compared v in 1 scenario" in result.stdout
    parameters = {"e": 0, "tau_1": 3, "tau_rec": 800, "tau_facil": 0, "U": 0.5, "u0": 0}
    streams = [{"weight": 0.01, "arrivals": [11, 13]}, {"weight": 0.01, "arrivals": [15, 17]}]
    assert json.loads(Path("given.json").read_text()) == {
        "format": 1,
        "name": "delays",
        "run": {"tstop": 50, "dt": 0.025, "method": "fixed", "secondorder": 0},
        "cell": {"L": 20, "diam": 20, "cm": 1, "g_pas": 1e-4, "e_pas": -65, "v_init": -65},
        "synapses": [{**parameters, "streams": streams}],
    }


def test_columns_that_are_not_compared_are_named():
    simulate = shlex.join([str(PROGRAM), "simulate", str(SCENARIO)])
    result = verify(f"{simulate} | sed '1s/,g,/,mine,/' > \"$2\"", code=0)
    assert "the port's 'mine' not compared" in result.stdout


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("echo it broke >&2; exit 4", "exited with code 4; it printed:\nit broke"),
        ("kill -SEGV $$", "delays: the port"),
        ("true", "wrote no file"),
        ('echo hello > "$2"', "cannot be read"),
        ('printf "t\\n0\\n" > "$2"', "cannot be read"),
        ("yes", "timed out after 1 s"),
    ],
)
def test_a_broken_port_is_exit_3(script, message):
    assert message in verify(script, "--timeout", 1, code=3).stderr


@pytest.mark.parametrize("ending", ["wait", "sleep 0.2"])
@pytest.mark.parametrize("child", ["sleep 60", "timeout 60 sleep 60"])  # in a group of its own
def test_no_process_is_left_behind(child, ending):
    verify(f"trap '' TERM; {child} & echo $! > pid; {ending}", "--timeout", 1, code=3)
    pid = int(Path("pid").read_text())
    for _ in range(500):
        if running(pid):
            time.sleep(0.01)
    assert not running(pid)


def test_too_few_samples_are_a_difference():
    assert "has 1 samples" in verify('printf "t,g\\n0,0\\n" > "$2"', code=1).stdout


def test_the_commands_of_the_guide_work():
    shutil.copytree(ROOT / "examples" / "port", "my-port")
    # The guide starts in a built checkout.
    Path("tmgsyn").mkdir()
    Path("tmgsyn/build").symlink_to(BUILD)
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs" / "porting.md").read_text(), re.DOTALL)
    assert len(blocks) >= 4
    script = "\n".join(blocks).replace("tmgsyn/run_nrn.sh", "tmgsyn/build/bin/tmgsyn")
    output = run("bash", "-e", "-c", script, env={"TMGSYN_PYTHON": neuron_python()}).stdout
    assert "100% tests passed" in output
    assert "against a recording of NEURON" in output
