"""Runs one peer in a process of its own: `peer.py NAME VARIANT FOLDER REPEATS`.

Like ours.cpp, it leaves the result in FOLDER/result and prints what it measured as JSON.
"""

import importlib
import json
import sys
from pathlib import Path

from workload import Workload

name, variant, folder, repeats = sys.argv[1:]
peer = importlib.import_module(f"peers.run_{name}")
version, seconds = peer.run(Workload(Path(folder)), int(repeats), variant)
print(json.dumps({"version": version, "seconds": seconds}))
