"""tmgsyn.connect, and tmgsyn_connect in hoc."""

from pathlib import Path

import launch
from support import ROOT, write

HOC_MODEL = """
{ load_file("tmgsyn_net.hoc") }
begintemplate Cell
public input
external tmgsyn_connect
create soma
objref input
proc init() { soma input = tmgsyn_connect($o1, 0.5, "depressing", "weight", 0.001, "U", 0.375) }
endtemplate Cell

objref source, cell
source = new NetStim()
source.start = 0
cell = new Cell(source)
{ finitialize(-65)  while (t < 2) fadvance() }
print "release", cell.input.synapse.release
"""


def test_connections_from_python_and_hoc():
    model = Path(__file__).with_name("connecting.py")
    result = launch.python(model)
    assert result.stdout.count("passed:") == model.read_text().count("@check")
    for message in (
        '"weight" is required',
        "there is no parameter named g",
        "no such preset, or no number after fast",
        "no number after weight",
        "a value must follow its name",
        "U = 0 needs u0 = 0",
    ):
        assert message in result.stderr


def test_one_hoc_model_runs_under_nrniv_and_under_tmgsyn_run():
    write("tmgsyn_net.hoc", (ROOT / "mod" / "tmgsyn_net.hoc").read_text())
    model = write("model.hoc", HOC_MODEL)
    assert "release0.375" in launch.hoc("-nopython", model).stdout.replace(" ", "")
    assert "release0.375" in launch.python(model).stdout.replace(" ", "")


def test_a_model_without_the_package_is_told_how_to_get_the_rest():
    Path("tmgsyn").mkdir()  # a checkout beside the model is no package
    write("connections.py", "OWN = True")
    text = "import connections, tmgsyn; assert connections.OWN; tmgsyn.load(); tmgsyn.releases"
    assert "pip install" in launch.python(write("model.py", text), code=1).stderr
