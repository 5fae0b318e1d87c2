name: CI
on: [push, pull_request]
jobs:
  ci:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 40
    steps:
      - run: apt-get update && apt-get install -y ca-certificates cmake g++ git python3
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*' && bash .ci/run
