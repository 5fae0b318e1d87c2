"""Scenario files as editors save them, and their keys for spike files."""

from pathlib import Path

import pytest
from spiking import delivered, refusal, saved
from support import tmgsyn

STREAM = "[[synapse]]\n[[synapse.stream]]\n"
SCENARIO = "# Übung, in µS\n" + STREAM + "file = 'données.txt'\n"


@pytest.mark.parametrize(
    "content",
    [
        SCENARIO.encode("utf-8-sig"),
        SCENARIO.encode("utf-16"),
        SCENARIO.encode("cp1252"),
        SCENARIO.encode().replace("µ".encode(), b"\xb5"),
        SCENARIO.replace("\n", "\r\n"),
        SCENARIO.replace("\n", "\r"),
    ],
)
def test_encodings_and_line_ends(content):
    Path("a folder").mkdir()
    saved("10.5\n", "a folder/données.txt")
    assert delivered(saved(content, "a folder/s.toml"))[0] == [[10.5]]


@pytest.mark.parametrize(
    ("text", "keys", "trains"),
    [
        ("10 3\n20 3\n", "columns = 'time,id'", [[10, 20]]),
        ("3 1\n3 2\n", "columns = ['id', 'time']\ntime_unit = 's'\ndelay = 1", [[1001, 2001]]),
        ("10,5\n", "decimal = 'comma'", [[10.5]]),
        ("10 30\n20 40\n", "trains = 'rows'\nids = 1", [[20, 40]]),
        ("10.5 1\n20.5 2\n30.5 5\n", "ids = [1, '4-9']", [[10.5], [30.5]]),
        ("t,pop,id\n10,a,1\n20,b,1\n", "population = 'b'", [[20]]),
    ],
)
def test_keys_settle_what_the_flags_do(text, keys, trains):
    saved(text)
    assert delivered(saved(f"{STREAM}file = 'spikes.txt'\n{keys}", "s.toml"))[0] == trains


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (STREAM + "file = 'spikes.txt'", '; columns = "time,id" gives 1 stream'),
        (STREAM + "file = 'spikes.txt'\ntime_unit = 'h'", 'time_unit = "h": it must be s, ms'),
        (STREAM + "file = 'spikes.txt'\nids = []", "line 4: ids is empty"),
        (STREAM + "file = 'spikes.txt'\nids = [1.5]", "line 4: ids must be text in quotes"),
        (STREAM + "file = 'spikes.txt'\ntimeunit = 's'", "did you mean 'time_unit'?"),
        (STREAM + "spikes = [1]\ntime_unit = 's'", "line 4: time_unit goes only with file"),
        (STREAM + "file = '.'", "this is a folder"),
        (STREAM + 'file = "spikes.txt\\u0000.bak"', "line 3: file must be a file's name"),
        (STREAM + "file = ''", "line 3: file must be a file's name"),
        (
            STREAM + "regular = {rate = 1e-320, count = 2}",
            "line 2: a spike time plus the delay must",
        ),
        ("[[synapse]]\nU = 0,5", "decimals take a point"),
        ("[[synapse]]\npreset = “depressing”", "quotes must be straight"),
        ("[[synapse]]\nU\u00a0= 0.5", "no-break space"),
        (STREAM + 'file = "C:\\data\\a.txt"', "needs 'single quotes'"),
        (STREAM + "spikes = [1, 2", "line 3: not valid TOML: 'spikes = [1, 2'"),
        ("", "the file is empty"),
    ],
)
def test_mistakes(text, message):
    saved("10 3\n20 3\n")
    said = refusal("simulate", saved(text, "s.toml"))
    assert said.startswith("tmgsyn: error: s.toml: ")
    assert message in said


@pytest.mark.parametrize(
    "form", ["{0}a = 1", "[{0}a]", "x = {{{0}a = 1}}", "name = '''a''''\n{0}a = 1"]
)
@pytest.mark.parametrize("part", ["a.", "'a,#='."])
def test_deep_keys_are_refused(form, part):
    assert "levels of nesting" in refusal("simulate", saved(form.format(part * 200_000), "s.toml"))


def test_dots_in_text_are_not_nesting():
    dots = "." * 100 + "[" * 100
    text = f'# {dots}\nname = "\\"{dots}"\n{STREAM}spikes = {[k + 0.5 for k in range(100)]}'
    assert len(delivered(saved(text, "s.toml"))[0][0]) == 100


def test_a_folder_gives_scenarios_whatever_the_case_of_the_extension():
    saved("[[synapse]]\nU = 2", "S.TOML")
    assert "U must lie in" in tmgsyn("verify", ".", code=2).stderr
