"""Draws what the examples write: `python plot.py responses.csv|spikes.txt PICTURE.png`."""

import argparse
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure
from network.circuit import EXCITATORY


def responses(path: Path) -> Figure:
    names = path.read_text().partition("\n")[0].split(",")[1:]
    t, *voltages = np.loadtxt(path, delimiter=",", skiprows=1, unpack=True)
    figure, axes = plt.subplots(len(names), sharex=True, figsize=(8, 5), layout="constrained")
    for axis, name, v in zip(axes, names, voltages, strict=True):
        axis.plot(t, v, linewidth=1)
        axis.set_title(name, loc="left", fontsize="medium")
        axis.set(ylabel="mV from rest", xlim=(0, t[-1]))
    return figure


def raster(path: Path) -> Figure:
    t, cell = np.loadtxt(path, unpack=True)
    excitatory = cell < EXCITATORY
    figure, (top, bottom) = plt.subplots(
        2, sharex=True, height_ratios=(3, 1), figsize=(8, 5), layout="constrained"
    )
    for name, chosen in (("excitatory", excitatory), ("inhibitory", ~excitatory)):
        top.plot(t[chosen], cell[chosen], ".", markersize=1.5, markeredgewidth=0, label=name)
    top.set(ylabel="cell", xlim=(0, t[-1]), ymargin=0)
    figure.legend(loc="outside upper right", ncols=2, markerscale=6, frameon=False)
    counts, edges = np.histogram(t[excitatory], np.arange(0, t[-1], 5))
    bottom.stairs(counts / EXCITATORY, edges)
    bottom.set(ylabel="spikes per excitatory\ncell in 5 ms")
    return figure


parser = argparse.ArgumentParser(description="Draws responses.csv or spikes.txt.")
parser.add_argument("data", type=Path)
parser.add_argument("picture", type=Path)
options = parser.parse_args()
drawing = responses(options.data) if options.data.suffix == ".csv" else raster(options.data)
drawing.axes[-1].set_xlabel("t (ms)")
drawing.savefig(options.picture, dpi=110)
