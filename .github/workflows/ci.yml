name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  ci:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 40
    steps:
      - run: apt-get update && apt-get install -y ca-certificates cmake g++ git python3
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*' && bash .ci/run

  # As a user without root. Only what the tests need is installed beforehand.
  platforms:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, ubuntu-24.04, ubuntu-24.04-arm, macos-15]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y libboost-test-dev libhdf5-dev
      - if: runner.os == 'macOS'
        run: brew install boost hdf5
      - run: ./run_nrn.sh
      - run: ./run_nrn.sh verify --random 300
      - run: ./run_nrn.sh verify --random 300 --engine batch
      - run: ./run_nrn.sh test quick

  # pyproject.toml has the settings, and the test that each wheel must pass.
  wheels:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: pipx run 'cibuildwheel==3.*' --output-dir dist
      - uses: actions/upload-artifact@v4
        with:
          name: wheels-${{ matrix.os }}
          path: dist/*.whl
