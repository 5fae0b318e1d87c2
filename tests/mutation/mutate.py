"""Changes a mod file and the example port mechanically, and holds `verify` to catching each change.

    .venv/bin/python3 tests/mutation/mutate.py [mod|port]...

Each operator, constant, variable, condition and statement is changed in turn. A mutant that passes
needs a reason in equivalent.toml; the exit code is 1 if one has none, or a reason has no mutant.
It compiles several hundred mutants, so CI does not run it. NEURON 8 compiles them fastest.
"""

import os
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path

import tomllib

sys.path.insert(0, str(Path(__file__).parents[1]))
from support import ROOT, SUITE, run, tmgsyn

OPERATORS = {
    **{"+": ["-"], "-": ["+"], "*": ["/"], "/": ["*"], "+=": ["-=", "="], "-=": ["+="]},
    **{"*=": ["/="], "<": ["<=", ">"], ">": [">=", "<"], "<=": ["<"], ">=": [">", "<"]},
    **{"==": ["!="], "!=": ["=="], "&&": ["||"], "min": ["max"], "expm1": ["exp"]},
}
RINGS = [("tau_1", "tau_rec", "tau_facil"), ("y", "z"), ("U", "u0"), ("y_left", "z_left")]
TOKEN = re.compile(r"->|\+\+|::|[-+*<>=!]=|&&|\d+(?:\.\d+)?|\w+'?|\S")
CONDITION = re.compile(r"(?<=if \().*(?=\) (?:{|return))|[\w.]+ [>=]+ 0(?= \?)|\bfixed(?= \?)")


def line_mutants(line):
    """The line with one change each."""
    for token in TOKEN.finditer(line):
        word, before, after = token[0], line[: token.start()], line[token.end() :]
        others = list(OPERATORS.get(word, ()))
        if word in "<>" and not before.endswith(" "):
            others = []  # of a template
        if word[0].isdigit():
            others = [repr(float(word) + 1 if word == "0" else float(word) * 1.001)]
            others = [str(int(word) + 1)] if re.search(r"\bn\b", line) and word in "01" else others
        others += [ring[ring.index(word) - 1] for ring in RINGS if word in ring]
        yield from (before + other + after for other in others)
    for condition in CONDITION.finditer(line):
        for value in "01":
            yield line[: condition.start()] + value + line[condition.end() :]
    if re.fullmatch(r"\s*(\w+(\[n\])? [-+*]?= .*|[\w.:]+\(.*\);)", line):
        yield ""
    if line.startswith("INITIAL"):
        yield ""


def mutants(text, first):
    """(what was changed, the new text), for the lines from the one with `first` on."""
    lines = text.split("\n")
    for k in range(next(k for k, line in enumerate(lines) if first in line), len(lines)):
        code = re.split(r"//|^\s*:|  : ", lines[k])[0].rstrip()
        for changed in dict.fromkeys(line_mutants(code)):
            name = changed.strip() or f"without {code.strip()}"
            yield name, "\n".join([*lines[:k], changed, *lines[k + 1 :]])


def verdict(*words):
    """One scenario catches most, so that runs first."""
    for scenarios in ([SUITE / "u0.toml"], []):
        flags = ("--shrink-seconds", 0, "--timeout", 20)
        if code := tmgsyn("verify", *scenarios, *words, *flags, code=None).returncode:
            return "caught" if code == 1 else "stopped"  # by a crash, a stall or the translator
    return "passed"


def mod_verdicts():
    text = (ROOT / "tests" / "mod" / "plain.mod").read_text()
    assert verdict("--mod", ROOT / "tests" / "mod" / "plain.mod") == "passed"
    for name, mutant in mutants(text, "INITIAL { g"):
        Path("mutant.mod").write_text(mutant)
        yield name, verdict("--mod", "mutant.mod")


def port_verdicts():
    text = (ROOT / "examples" / "port" / "port.cpp").read_text()
    tmgsyn("verify", "--record", "recorded")
    words = ("--port", "./mutant", "--reference", "recorded", "--record", "recorded")
    compiler = ("c++", "-std=c++17", f"-I{ROOT}/cpp/include")
    Path("headers.hpp").write_text("\n".join(re.findall("#include.*", text)))
    run(*compiler, "headers.hpp")
    for name, mutant in [("", text), *mutants(text, "double into_z")]:
        Path("mutant.cpp").write_text(mutant)
        built = run(*compiler, "-include", "headers.hpp", "mutant.cpp", "-o", "mutant", code=None)
        result = verdict(*words) if built.returncode == 0 else "invalid"
        assert name or result == "passed"
        if name:
            yield name, result


def main():
    reasons = tomllib.loads(Path(__file__).with_name("equivalent.toml").read_text())
    unexplained = False
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["TMGSYN_CACHE"] = folder
        for kind in sys.argv[1:] or ("mod", "port"):
            counts, passed = Counter(), set()
            for name, result in {"mod": mod_verdicts, "port": port_verdicts}[kind]():
                counts[result] += 1
                if result == "passed":
                    passed.add(name)
                print(f"{result:8} {name}", flush=True)
            print(kind, dict(counts))
            for name in sorted(passed ^ set(reasons[kind])):
                print(
                    "passes without a reason:" if name in passed else "has a reason, but is gone:",
                    name,
                )
                unexplained = True
    return int(unexplained)


if __name__ == "__main__":
    sys.exit(main())
