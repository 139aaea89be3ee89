#!/bin/sh
# Runs the testbench: [TOP=NAME] sh run.sh icarus|verilator [OPTION ...] [FILE.v ...]
# The status is 0 for PASS, 1 for FAIL, and 2 if it could not run. README.txt has the rest.
set -euf

refuse() {
    printf 'run.sh: %s\n' "$1" >&2
    exit 2
}

need() {
    command -v "$1" >/dev/null || refuse "$1 was not found; install it with \`apt install $1\`"
}

# The compiler's arguments wait in a file, one on each line.
add() {
    printf '%s\n' "$1" >>"$build/arguments"
}

define() {
    case $1 in
    [A-Za-z_]*=*) add "-D$1" ;;
    [A-Za-z_]*) add "-D$1=1" ;;
    *) refuse "\`$1\` is not the name of a macro" ;;
    esac
}

include() {
    [ -d "$1" ] || refuse "there is no folder \`$1\`"
    add "-I$1"
}

# Calls a function on each part of a list such as A+B=2.
each() {
    [ -n "$2" ] || refuse "+define+ and +incdir+ need a value"
    IFS=+
    for part in $2; do "$1" "$part"; done
    unset IFS
}

option() {
    case $1 in
    -D?*) define "${1#-D}" ;;
    -I?*) include "${1#-I}" ;;
    -G[A-Za-z_]*=?*)
        setting=${1#-G}
        parameters="${parameters:+$parameters,}.${setting%%=*}(${setting#*=})"
        ;;
    +define+*) each define "${1#+define+}" ;;
    +incdir+*) each include "${1#+incdir+}" ;;
    +seed=* | +stall=* | +patience=* | +reset=*)
        case ${1#*=} in '' | *[!0-9]*) refuse "${1%%=*} takes a whole number" ;; esac
        [ "${1%%=*}" != +stall ] || [ "${1#*=}" -le 99 ] || refuse "+stall is at most 99"
        plusargs="$plusargs $1"
        ;;
    +wave) plusargs="$plusargs $1" tracing=--trace ;;
    +no_fatal) ;;
    [-+]*) refuse "there is no option \`$1\`; README.txt lists them" ;;
    *)
        [ -f "$1" ] || refuse "there is no file \`$1\`"
        printf '%s\n' "$1" "-I$(dirname -- "$1")" >>"$build/sources"
        ;;
    esac
}

compile() {
    # The user's own Verilog runs in the user's folder, where it expects the files that it reads.
    if [ -f "$build/sources" ]; then
        ln -s "$(cd -- "$folder" && pwd)" "$build/vectors"
        add "-DVECTORS_FOLDER=\"$build/vectors/\""
        workplace=.
    else
        printf '%s\n' "$folder/@MODULE@.v" >"$build/sources"
        workplace=$folder
    fi
    add "-DDUT=${TOP:-@MODULE@}${parameters:+ #($parameters)}"
    # Icarus wants its options before its files.
    sed -n '/^-I/p' "$build/sources" >>"$build/arguments"
    add "$folder/tb.v"
    sed '/^-I/d' "$build/sources" >>"$build/arguments"
    set --
    while IFS= read -r argument; do set -- "$@" "$argument"; done <"$build/arguments"
    if [ "$simulator" = icarus ]; then
        echo +timescale+1ns/1ns >"$build/defaults"
        iverilog -g2012 -c "$build/defaults" -s tb -o "$build/tb" "$@"
    else
        verilator --binary --assert -j 0 --no-MMD -Wno-fatal --timescale 1ns/1ns ${tracing:+"$tracing"} \
            -MAKEFLAGS 'OPT_FAST=-O1 OPT_GLOBAL=-O0' --top-module tb --Mdir "$build" -o tb "$@" >/dev/null
    fi
}

simulate() {
    cd -- "$workplace"
    if [ "$simulator" = icarus ]; then set -- vvp -n "$build/tb"; else set -- "$build/tb"; fi
    # shellcheck disable=SC2086 # Each plusarg is one plain word.
    "$@" +no_fatal $plusargs
}

# Passes the output on and gives the status. The testbench cannot see an assertion fail in the design.
judge() {
    awk '
        /^- .*Verilog .finish$/ { next }
        /readmem.*(Unable to open|file not found)/ && !/(stimulus|expected)\.hex/ { lacks_file = 1 }
        /(ERROR|FATAL|%Error|%Fatal): .*:[0-9]+: / && !/readmem/ { asserted = 1 }
        /^PASS: .* match the vectors/ { passed = 1; if (asserted || lacks_file) next }
        /^FAIL/ { failed = 1; if (lacks_file) next }
        /^VCD info: dumpfile / { $0 = "VCD info: dumpfile wave.vcd opened for output." }
        { print }
        END {
            if (lacks_file) exit 2
            if (passed && !asserted) exit 0
            if (asserted) print "FAIL: an assertion in the design failed"
            else if (!failed) print "FAIL: the simulation stopped before the testbench finished"
            exit 1
        }'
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

parameters='' plusargs='' tracing=''
while [ $# -gt 0 ]; do
    case $1 in
    -[DIG])
        [ $# -gt 1 ] || refuse "$1 needs a value"
        option "$1$2"
        shift
        ;;
    *) option "$1" ;;
    esac
    shift
done

status=0
compile 2>"$build/said" || status=2
cat "$build/said" >&2
# Icarus may go on without an include or a parameter, and then builds some other design.
if [ $status -ne 0 ] || grep -Eq '(Include file|warning: parameter) .* not found' "$build/said"; then
    refuse "$simulator could not compile the design"
fi
simulate | judge || status=$?
[ $status -ne 2 ] || refuse "the design reads a file that is missing; a relative path starts in the working folder"
exit $status
