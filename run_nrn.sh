#!/usr/bin/env bash
# ./run_nrn.sh                      set up, build, and verify the port on the standard suite
# ./run_nrn.sh test                 run every test
# ./run_nrn.sh test quick           run those that take under a minute together
# ./run_nrn.sh MODEL.hoc|MODEL.py   run a model in NEURON with both mechanisms loaded
# ./run_nrn.sh SUBCOMMAND ...       run build/bin/tmgsyn; --help lists the subcommands
#
# --no-install in front, or TMGSYN_NO_INSTALL=1, names what is missing and installs nothing.
set -euo pipefail
root=$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")
tmgsyn=$root/build/bin/tmgsyn

if [[ ${1-} == --no-install ]]; then
    export TMGSYN_NO_INSTALL=1
    shift
fi

goal=neuron
[[ " $* " =~ [\ =-]coreneuron\  || ${TMGSYN_CORENEURON-} == 1 ]] && goal=coreneuron
[[ ${1-} == compare || ${1-} == fit || " $* " =~ --(converge|reference[\ =]recorded)\  ]] && goal=program
[[ ${1-} == test ]] && goal=tests
if ! command -v cmake >/dev/null; then
    echo "tmgsyn needs CMake 3.22 or later; without root, pip install cmake" >&2
    exit 3
fi
cmake -D GOAL=$goal -P "$root/cmake/setup.cmake" </dev/null >&2 || exit 3

[[ ${1-} == test && ${2-} == quick ]] && set -- test -L quick "${@:3}"
case ${1-} in
    "") exec "$tmgsyn" verify --html "$root/build/report.html" ;;
    test) exec ctest --test-dir "$root/build" --output-on-failure --no-tests=error -j 2 "${@:2}" ;;
    *.hoc | *.py) exec "$tmgsyn" run "$@" ;;
    *) exec "$tmgsyn" "$@" ;;
esac
