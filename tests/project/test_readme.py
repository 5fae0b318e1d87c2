"""The code on the README's first screen runs, and prints what its comments say."""

import re

from support import BUILD, ROOT, run, write


def example(language):
    code = re.search(rf"```{language}\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)[1]
    return code, re.search(r"prints (.*)", code)[1].split()


def test_the_cpp_example():
    code, printed = example("cpp")
    library = BUILD / "cpp" / "model" / "libtmgsyn.a"
    run("c++", "-std=c++20", f"-I{ROOT}/cpp/include", write("main.cpp", code), library)
    assert run("./a.out").stdout.split() == printed


def test_the_python_example(python):
    code, printed = example("python")
    assert run(python, "-c", code).stdout.split()[-len(printed) :] == printed
