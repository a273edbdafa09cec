# Sourced by each benchmark. NETDIM is the program, and BENCH_DIR a folder for generated files.
# shellcheck shell=bash
set -euo pipefail

: "${NETDIM:?the program to measure}" "${BENCH_DIR:?a folder for generated files}"
mkdir -p "$BENCH_DIR"

# need PACKAGE...: installs the Debian packages that a peer comes in, if they are missing.
need() {
    local package missing=() sudo=()
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    command -v apt-get >/dev/null || die "install these first: ${missing[*]}"
    ((EUID == 0)) || sudo=(sudo)
    "${sudo[@]}" apt-get update -qq >&2
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

die() {
    echo "bench: $*" >&2
    exit 1
}

# calculate EXPRESSION
calculate() {
    awk "BEGIN { printf \"%.6g\", $1 }"
}

# seconds COMMAND...: the least wall time of RUNS (3) runs. The last output stays in $BENCH_DIR/output.
# Exit status 1 is an answer too.
seconds() {
    local run started times=()
    for ((run = 0; run < ${RUNS:-3}; run++)); do
        started=$EPOCHREALTIME
        "$@" >"$BENCH_DIR/output" || (($? == 1)) || die "failed: $*"
        times+=("$(calculate "${EPOCHREALTIME/,/.} - ${started/,/.}")")
    done
    printf '%s\n' "${times[@]}" | sort -g | head -n 1
}

# agree WHAT ONE OTHER RELATIVE_TOLERANCE: a ratio means nothing unless both sides give one answer.
agree() {
    awk -v one="$2" -v other="$3" -v tolerance="$4" \
        'BEGIN { exit !(one != "" && (one - other) ^ 2 <= (tolerance * other) ^ 2) }' ||
        die "$1: netdim gives $2, and its peer $3"
}

# row WORK OWN_FIGURE [PEER_FIGURE [RATIO SENSE]]: a line of the table. SENSE is "faster" or "as long".
row() {
    local ratio=''
    (($# < 5)) || printf -v ratio '%.3g times %s' "$4" "$5"
    echo "| $1 | $2 | ${3:-} | $ratio |"
}

# build_driver NAME [LIBRARY...]: compiles peers/NAME.c with netdim's library into $BENCH_DIR/NAME.
build_driver() {
    local bench libraries
    bench=$(dirname "${BASH_SOURCE[0]}")
    read -ra libraries <<<"${NETDIM_LIBS:?the libraries that netdim links with}"
    "${CC:-cc}" -O2 -std=c11 -D_XOPEN_SOURCE=700 -I"$bench/../lib" "$bench/peers/$1.c" \
        "$(dirname "$NETDIM")/lib/libinternal.a" "${@:2}" "${libraries[@]}" -pthread -o "$BENCH_DIR/$1"
}
