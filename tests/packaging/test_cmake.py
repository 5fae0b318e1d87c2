"""cmake --install, CPack, find_package and FetchContent, outside the checkout."""

import shutil
from pathlib import Path

import package
import pytest
from support import BUILD, ROOT, STANDARD, WHEEL, run

CONSUMER = ROOT / "examples" / "cmake"


def consumer_output(*definitions):
    shutil.copytree(CONSUMER, "project")
    run("cmake", "-S", "project", "-B", "project/build", *definitions)
    run("cmake", "--build", "project/build", "--target", "paired_pulse")
    return run("project/build/paired_pulse").stdout


@pytest.fixture
def prefix():
    """An installation that has been moved."""
    run("cmake", "--install", BUILD, "--prefix", "first")
    return Path("first").rename("moved élan").absolute()


def test_a_moved_installation_verifies_the_standard_suite(prefix):
    assert not [path for path in prefix.rglob("*") if path.is_symlink()]
    Path("link").symlink_to(prefix / "bin" / "tmgsyn")
    output = run("./link", "verify", env=WHEEL).stdout
    assert f"{len(STANDARD)} passed, 0 failed" in output
    model = ROOT / "examples" / "paired_pulse.hoc"
    assert "0.252210" in run("./link", "run", model, env=WHEEL).stdout


def test_find_package_finds_a_moved_installation(prefix):
    assert "0.252210" in consumer_output(f"-DCMAKE_PREFIX_PATH={prefix}")


def test_fetchcontent_builds_the_library_alone():
    url = package.git_url(Path("repository").absolute())
    assert "0.252210" in consumer_output(f"-DTMGSYN_URL={url}")
    cache = Path("project/build/CMakeCache.txt").read_text()
    # find_package leaves a trace of each search here, whether or not it finds anything.
    for name in ("Boost", "HDF5", "CLI11", "fmt", "Python"):
        assert f"\n{name}_" not in cache
    assert "\nCMAKE_BUILD_TYPE:STRING=\n" in cache
    run("cmake", "--install", "project/build", "--prefix", "installed")
    assert not Path("installed").exists()


@pytest.mark.parametrize("generator", ["TGZ", "DEB"])
def test_cpack_builds_a_package_that_runs(generator):
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", generator, "-B", Path.cwd())
    if generator == "DEB":
        (archive,) = Path().glob("*.deb")
        assert "libfmt" in run("dpkg-deb", "--field", archive, "Depends").stdout
        run("dpkg-deb", "--extract", archive, "unpacked")
    else:
        shutil.unpack_archive(next(Path().glob("*.tar.gz")), "unpacked")
    (root,) = Path("unpacked").iterdir()
    scenario = root / "share" / "tmgsyn" / "scenarios" / "u0.toml"
    assert "1 passed" in run(root / "bin" / "tmgsyn", "verify", scenario, env=WHEEL).stdout
    assert list(root.rglob("tmgsyn-config.cmake"))


def configure_without(*packages, code=0):
    """What CMake says on a machine with conda that lacks these, and may download nothing."""
    hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in packages]
    env = {"TMGSYN_NO_INSTALL": "1", "CONDA_PREFIX": "conda"}
    options = ("-B", "build", "-DTMGSYN_TESTS=OFF", *hidden)
    return run("cmake", "-S", ROOT, *options, env=env, code=code).stderr


def test_a_missing_library_is_named_and_a_wrong_archive_is_not_used():
    Path("build/libraries").mkdir(parents=True)
    Path("build/libraries/11.2.0.tar.gz").write_text("something else")
    said = configure_without("fmt", code=1)
    assert "11.2.0.tar.gz, since its SHA-256 is not" in said
    assert "`conda install -c conda-forge fmt`" in said


def test_a_build_says_what_it_goes_without():
    said = configure_without("hwy", "PkgConfig", "HDF5")
    assert "the batch path will be refused. Get it with `conda install" in said
    assert "SONATA and NWB files will be refused. Get it with `conda install" in said
