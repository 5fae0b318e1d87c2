import pytest

pytest.register_assert_rewrite("support")


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def python(tmp_path_factory):
    """An interpreter that has the wheel."""
    import package  # after the call above, since it imports support

    return package.install_wheel(tmp_path_factory.mktemp("wheel"))
