"""The synapse as a mechanism of Arbor, arbor_mod/tsodyks.mod. It gives v.

arbor-build-catalogue tm arbor_mod    # makes ./tm-catalogue.so
tmgsyn verify --port 'python arbor_port.py' --converge
"""

from pathlib import Path
from typing import Any

import arbor
from arbor import units
from protocol import Columns, Scenario, serve

INSTANT = 1e-12  # ms; stands for a time constant of 0
MIDDLE = "(location 0 0.5)"


class Recipe(arbor.recipe):  # type: ignore[misc]
    def __init__(self, scenario: Scenario) -> None:
        super().__init__()
        self.cell = scenario["cell"]
        self.streams = [(p, stream) for p in scenario["synapses"] for stream in p["streams"]]
        self.properties = arbor.neuron_cable_properties()
        self.properties.catalogue.extend(
            arbor.load_catalogue(Path("tm-catalogue.so").absolute()), ""
        )
        self.properties.coalesce_synapses = False

    def num_cells(self) -> int:
        return 1

    def cell_kind(self, _: int) -> Any:
        return arbor.cell_kind.cable

    def global_properties(self, _: Any) -> Any:
        return self.properties

    def cell_description(self, _: int) -> Any:
        cell, tree = self.cell, arbor.segment_tree()
        ends = (arbor.mpoint(x, 0, 0, cell["diam"] / 2) for x in (0, cell["L"]))
        tree.append(arbor.mnpos, *ends, tag=1)
        decor = arbor.decor()
        decor.set_property(Vm=cell["v_init"] * units.mV, cm=cell["cm"] * units.uF / units.cm2)
        decor.paint("(all)", arbor.density(f"pas/e={cell['e_pas']}", g=cell["g_pas"]))
        for index, (p, _stream) in enumerate(self.streams):
            values = {name: p[name] for name in ("e", "U", "u0")}
            values |= {name: p[name] or INSTANT for name in ("tau_1", "tau_rec", "tau_facil")}
            decor.place(MIDDLE, arbor.synapse("tsodyks", values), f"stream{index}")
        return arbor.cable_cell(tree, decor)

    def event_generators(self, _: int) -> list[Any]:
        return [
            arbor.event_generator(
                f"stream{index}",
                stream["weight"],
                arbor.explicit_schedule([t * units.ms for t in stream["arrivals"]]),
            )
            for index, (_p, stream) in enumerate(self.streams)
        ]

    def probes(self, _: int) -> list[Any]:
        return [arbor.cable_probe_membrane_voltage(MIDDLE, "v")]


def simulate(scenario: Scenario) -> Columns:
    dt = scenario["run"]["dt"] * units.ms
    simulation = arbor.simulation(Recipe(scenario))
    handle = simulation.sample((0, "v"), arbor.regular_schedule(dt))
    simulation.run(scenario["run"]["tstop"] * units.ms, dt)
    samples = simulation.samples(handle)[0][0]
    return {"t": samples[:, 0], "v": samples[:, 1]}


if __name__ == "__main__":
    serve(simulate)
