"""Nothing is lost: outputs appear whole, inputs stay, and an interrupted run leaves nothing."""

import os
import resource
import signal
import stat
import subprocess
import time
from pathlib import Path

import pytest
from spiking import refusal, saved
from support import MOD, PROGRAM, SUITE, columns, run, tmgsyn

SHORT = SUITE / "three-states.toml"


def files():
    """Every file here, hidden ones too, with its bytes."""
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def wait_for(condition):
    deadline = time.monotonic() + 300
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return result


def start(*words, **env):
    return subprocess.Popen(
        [str(word) for word in (PROGRAM, *words)],
        env={**os.environ, **env},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    )


def processes_with(variable):
    """The command lines of the live processes that have this in their environment."""
    found = []
    for folder in Path("/proc").glob("[0-9]*"):
        try:
            if variable.encode() in (folder / "environ").read_bytes().split(b"\0"):
                found.append((folder / "cmdline").read_text(errors="replace"))
        except OSError:
            continue
    return found


@pytest.mark.parametrize(
    ("words", "code"),
    [
        (["simulate", "absent.toml", "-o", "old"], 2),
        (["simulate", SHORT, "-o", "old", "--events", "absent/events.csv"], 2),
        (["simulate", SHORT, "-o", "old", "--events", "/dev/full"], 2),
        (["simulate", SHORT, "-o", "old", "--engine", "neuron", "--mod", "broken.mod"], 3),
        (["compare", "old", "old.csv", "--json", "report"], 2),
    ],
)
def test_a_failed_run_changes_no_file(words, code):
    for name in ("old", "report", "broken.mod"):
        saved("earlier", name)
    before = files()
    tmgsyn(*words, code=code)
    assert files() == before


def test_a_write_that_fails_half_way_leaves_the_earlier_file():
    saved("earlier", "old.csv")
    before = files()

    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000))

    said = refusal("simulate", SHORT, "-o", "old.csv", preexec_fn=little_room)
    assert "cannot write old.csv" in said
    assert files() == before


def test_a_full_disk_is_an_error():
    assert "No space left" in refusal("simulate", SHORT, "-o", "/dev/full")
    trace = saved("t,g\n0,1\n")
    assert "No space left" in tmgsyn("compare", trace, trace, "--json", "/dev/full", code=2).stderr
    for words in (["simulate", SHORT], ["compare", trace, trace], ["--version"]):
        with Path("/dev/full").open("w") as full:
            result = subprocess.run(
                [PROGRAM, *words], stdout=full, stderr=subprocess.PIPE, check=False
            )
        assert result.returncode == 2
        assert b"cannot write standard output" in result.stderr


@pytest.mark.parametrize(
    "words",
    [
        "simulate s.toml -o s.toml",
        "simulate s.toml -o spikes.txt",
        "simulate s.toml --events ./folder/../spikes.txt",
        "simulate s.toml --plot soft",
        "simulate --spikes soft -o hard",
        "simulate s.toml --engine neuron --mod my.mod -o my.mod",
        "verify . --json s.toml",
        "verify --spikes spikes.txt --html hard",
        "verify s.toml --mod my.mod --junit my.mod",
        "verify s.toml --port ./my.mod --junit my.mod",
        "compare a.csv a.csv --json a.csv",
    ],
)
def test_an_output_never_overwrites_an_input(words):
    saved("[[synapse]]\nstream = [{file = 'spikes.txt'}]", "s.toml")
    saved("t,g\n0,1\n", "a.csv")
    saved(MOD.read_bytes(), "my.mod")
    Path("folder").mkdir()
    Path("soft").symlink_to(saved("10\n"))
    Path("hard").hardlink_to("spikes.txt")
    before = files()
    assert "would overwrite the input" in refusal(*words.split())
    assert files() == before


@pytest.mark.parametrize(
    "flags", ["-o a --events ./a", "--events -", "--events /dev/stdout", "-o dangling --plot a"]
)
def test_two_outputs_cannot_share_a_file(flags):
    Path("dangling").symlink_to("a")
    assert "is named for two outputs" in refusal("simulate", SHORT, *flags.split())


def shell(redirected, code):
    return run("sh", "-c", f'"$0" simulate "$1" {redirected}', PROGRAM, SHORT, code=code).stderr


def test_a_redirection_loses_nothing():
    assert "is named for two outputs" in shell("--events a > a", 2)
    saved("earlier\n", "log")
    shell("-o /proc/self/fd/1 >> log", 0)
    assert Path("log").read_text().startswith("earlier\nt,g,i,v\n")


def test_a_file_does_not_take_the_place_of_a_closed_standard_stream():
    saved("10\n", "s")
    script = '"$0" verify --spikes s --json r.json >&-'
    assert "standard output" in run("sh", "-c", script, PROGRAM, code=2).stderr
    assert Path("r.json").read_text().startswith("{")


def test_a_folder_is_no_output():
    Path("folder").mkdir()
    assert "cannot write folder: Is a directory" in refusal("simulate", SHORT, "-o", "folder")
    assert "cannot write absent/" in refusal("simulate", SHORT, "-o", "absent/")
    assert files() == {}


def test_replacing_a_file_keeps_its_links_and_its_mode():
    saved("earlier", "target").chmod(0o640)
    Path("link").symlink_to("target")
    Path("dangling").symlink_to("new")
    tmgsyn("simulate", SHORT, "-o", "link", "--events", "dangling")
    assert Path("link").is_symlink()
    assert Path("dangling").is_symlink()
    assert Path("new").read_text().startswith("t,synapse")
    assert len(columns(Path("target").read_text())["t"]) == 2001
    assert stat.S_IMODE(Path("target").stat().st_mode) == 0o640


def test_a_closed_pipe_ends_the_run_quietly():
    with start("simulate", saved("run.tstop = 1e7\n[[synapse]]", "s"), "--events", "e") as process:
        assert process.stdout.readline() == "t,g,i,v\n"
        process.stdout.close()
        assert process.wait() == 128 + signal.SIGPIPE
        assert process.stderr.read() == ""
    assert list(files()) == [Path("s")]


def written():
    return any(path.stat().st_size for path in Path().glob(".tmgsyn-*"))


@pytest.mark.parametrize(
    ("flags", "number", "busy"),
    [
        ("simulate -o old", signal.SIGINT, lambda running: written()),
        ("simulate -o old", signal.SIGTERM, lambda running: written()),
        ("simulate -o old", signal.SIGQUIT, lambda running: written()),
        ("simulate -o old --engine neuron", signal.SIGINT, lambda running: "driver.py" in running),
        ("verify --json old", signal.SIGINT, lambda running: "driver.py" in running),
        ("verify --json old --mod new.mod", signal.SIGINT, lambda running: "make" in running),
    ],
)
def test_an_interrupted_run_leaves_no_process_and_no_file(flags, number, busy, tmp_path):
    saved("run.tstop = 1e6\n[[synapse]]", "long.toml")
    saved(MOD.read_text(), "new.mod")
    saved("earlier", "old")
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    before = files()
    env = {"TMPDIR": str(scratch), "STARTED_IN": str(tmp_path)}
    mark = f"STARTED_IN={tmp_path}"
    if "--mod" in flags:
        env["TMGSYN_CACHE"] = str(tmp_path.parent / "cache")
    with start(*flags.split(), "long.toml", **env) as process:
        resource.prlimit(process.pid, resource.RLIMIT_CORE, (0, 0))
        try:
            wait_for(lambda: process.poll() is not None or busy(" ".join(processes_with(mark))))
        finally:
            process.send_signal(number)
        assert process.wait() == -number
    wait_for(lambda: not processes_with(mark))
    assert files() == before
    assert list(scratch.iterdir()) == []


def test_runs_at_once_share_an_empty_cache_in_an_awkward_path(tmp_path):
    folder = tmp_path / 'Zoë\'s "new" $HOME; files'
    folder.mkdir()
    spikes = saved("10.5 1\n20.5 2\n", folder / "ein Ü.txt")
    env = {"TMGSYN_CACHE": str(folder / "cache"), "TMPDIR": str(folder)}
    runs = [
        start("verify", "--spikes", spikes, "--json", folder / "r é.json", **env) for _ in "abc"
    ]
    for process in runs:
        out, err = process.communicate()
        assert process.returncode == 0, err
        assert "1 passed, 0 failed" in out
    assert len(list(folder.glob("cache/*/libnrnmech.*"))) == 1
    assert sorted(path.name for path in folder.iterdir()) == ["cache", "ein Ü.txt", "r é.json"]


def test_a_model_can_have_accents_in_its_path():
    assert "42" in tmgsyn("run", saved("print 6 * 7\n", "Zoë's modèle.hoc")).stdout
