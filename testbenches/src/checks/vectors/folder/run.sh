#!/bin/sh
# Runs the testbench: [TOP=NAME] sh run.sh icarus|verilator [+PLUSARG ...] [FILE.v ...]
# The status is 0 for PASS, 1 for FAIL, and 2 if it could not run. README.txt has the rest.
set -eu

refuse() {
    echo "run.sh: $1" >&2
    exit 2
}

need() {
    command -v "$1" >/dev/null || refuse "$1 was not found; install it with \`apt install $1\`"
}

compile() {
    tracing=
    for argument; do
        shift
        case $argument in
        +wave) tracing=--trace ;;
        +*) ;;
        *) set -- "$@" "$argument" ;;
        esac
    done
    [ $# -gt 0 ] || set -- "$folder/@MODULE@.v"
    set -- "-DDUT=${TOP:-@MODULE@}" "$folder/tb.v" "$@"
    if [ "$simulator" = icarus ]; then
        iverilog -g2012 -s tb -o "$build/tb" "$@"
    else
        verilator --binary -j 0 --no-MMD -Wno-fatal --timescale 1ns/1ns ${tracing:+"$tracing"} \
            -MAKEFLAGS 'OPT_FAST=-O1 OPT_GLOBAL=-O0' --top-module tb --Mdir "$build" -o tb "$@" >/dev/null
    fi
}

simulate() {
    cd "$folder"
    if [ "$simulator" = icarus ]; then
        vvp -n "$build/tb" +no_fatal "$@"
    else
        "$build/tb" +no_fatal "$@"
    fi
}

simulator=${1:-icarus}
[ $# -eq 0 ] || shift
case $simulator in
icarus) need iverilog ;;
verilator) need verilator ;;
*) refuse "the simulator is icarus or verilator, not $simulator" ;;
esac

folder=$(dirname -- "$0")
build=$(mktemp -d)
trap 'rm -rf "$build"' EXIT
trap 'exit 130' INT TERM

compile "$@" || refuse "$simulator could not compile the design"
simulate "$@" | sed '/^- .*Verilog .finish$/d' | tee "$build/log"
if grep -q '^PASS: .* match the vectors' "$build/log"; then
    exit 0
fi
grep -q '^FAIL' "$build/log" || echo "FAIL: the simulation stopped before the testbench finished"
exit 1
