"""What users wrote or stored with the first release works on this build.

The archive has that commit's examples/ and tests/scenarios/, and the first line of each recording
that its program made of them. It never changes: if a test here fails, the product broke a promise.
"""

import json
from pathlib import Path

import pytest
from support import BUILD, ROOT, SUITE, run, tmgsyn, write

NO_NEURON = {"TMGSYN_PYTHON": "/absent"}


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    run("tar", "-xzf", ROOT / "tests" / "recorded" / "release-f47a95d.tar.gz", "-C", folder)
    return folder


def built(project):
    run("cmake", "--install", BUILD, "--prefix", "prefix")
    run("cmake", "-S", project, "-B", "built", f"-DCMAKE_PREFIX_PATH={Path('prefix').absolute()}")
    run("cmake", "--build", "built")
    return Path("built")


def test_its_cpp_example_builds_and_runs(release):
    assert "0.252210" in run(built(release / "examples" / "cmake") / "paired_pulse").stdout


@pytest.mark.parametrize("language", ["hoc", "py"])
def test_its_models_run(release, language):
    assert "0.252210" in tmgsyn("run", release / "examples" / f"paired_pulse.{language}").stdout
    tmgsyn("run", release / "examples" / f"tsodyks_1998.{language}")
    assert "depressing 20 Hz" in Path("responses.csv").read_text()


def test_its_network_runs(release):
    tmgsyn("run", release / "examples" / "network" / "network.py", "--tstop", 550, "-o", "spikes")
    assert len(Path("spikes").read_text().splitlines()) > 10


def test_its_example_port_passes_todays_suite(release):
    port = built(release / "examples" / "port") / "my_port"
    assert " 0 failed" in tmgsyn("verify", "--port", port).stdout


def test_its_scenarios_pass_and_a_folder_recorded_from_them_serves_a_grown_suite(release):
    scenarios = release / "tests" / "scenarios"
    assert "51 passed" in tmgsyn("verify", scenarios, "--record", "kept").stdout
    # The traces are 17 MB, so they are made anew, under the hashes that the release wrote.
    for line in (release / "recorded-headers.jsonl").read_text().splitlines():
        then = json.loads(line)
        path = Path("kept", then["scenario"] + ".rec")
        now, data = path.read_bytes().split(b"\n", 1)
        then["checksum"] = json.loads(now)["checksum"]  # the last bit depends on the C library
        path.write_bytes(json.dumps(then).encode() + b"\n" + data)

    run("cmake", "--install", BUILD, "--prefix", "prefix")
    write("prefix/share/tmgsyn/scenarios/more/newer.toml", (SUITE / "u0.toml").read_text())
    command = ("prefix/bin/tmgsyn", "verify", "--reference", "recorded", "--record", "kept")
    output = run(*command, env=NO_NEURON).stdout
    assert "51 passed, 0 failed" in output
    assert "newer" in output.split("left out: no recording of ")[1].splitlines()[0]
    Path("kept/u0.rec").unlink()  # a folder that was never whole is no excuse
    assert "no such recording" in run(*command, env=NO_NEURON, code=2).stderr


def test_its_recordings_open():
    folder = ROOT / "tests" / "recorded" / "format-1"
    flags = ("--reference", "recorded", "--record", folder, "--mod", ROOT / "tests/mod/plain.mod")
    assert "5 passed" in tmgsyn("verify", folder, "--random", 3, *flags, env=NO_NEURON).stdout
