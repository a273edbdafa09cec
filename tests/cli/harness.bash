# Sourced by each command-line test. A test is a function named test_*, run in an empty folder of
# its own under `set -e`. The script ends with run_tests, which prints TAP.
# NETDIM is the program, and SOURCE_DIR the top of the source tree.

: "${NETDIM:?the program to test}" "${SOURCE_DIR:?the top of the source tree}"

fail() {
    printf '%s\n' "$*"
    [[ ! -s stdout ]] || head -n 40 stdout
    [[ ! -s stderr ]] || head -n 40 stderr
    exit 1
}

# run STATUS ARGUMENT...: runs netdim into the files stdout and stderr, and expects the exit status.
run() {
    local wanted=$1 status=0
    shift
    "$NETDIM" "$@" >stdout 2>stderr || status=$?
    [[ $status == "$wanted" ]] || fail "netdim $*: exit $status, not $wanted"
}

# holds FILTER: a jq filter is true of stdout. It may use `near(want; relative_tolerance)`.
holds() {
    # shellcheck disable=SC2016 # these are jq's variables
    local near='def near($want; $tolerance): (. - $want | fabs) <= $tolerance * ($want | fabs);'
    [[ $(jq "$near $1" stdout) == true ]] || fail "not true: $1"
}

# mentions FILE TEXT...
mentions() {
    local file=$1 text
    shift
    for text in "$@"; do
        grep -qF -- "$text" "$file" || fail "$file does not mention: $text"
    done
}

# run_python SCRIPT ARGUMENT...: with a Python that has openpyxl.
run_python() {
    local python=/usr/bin/python3
    "$python" -c 'import openpyxl' 2>/dev/null || python=python3
    "$python" "$@"
}

run_tests() {
    local name folder status count=0 failed=0
    for name in $(compgen -A function test_); do
        folder=$(mktemp -d)
        # Not in a condition, where bash would ignore `set -e`.
        (
            set -eo pipefail
            cd "$folder"
            "$name"
        ) >"$folder.log" 2>&1 </dev/null
        status=$?
        count=$((count + 1))
        if ((status == 0)); then
            echo "ok $count - ${name#test_}"
        else
            echo "not ok $count - ${name#test_}"
            sed 's/^/# /' "$folder.log"
            failed=1
        fi
        rm -rf "$folder" "$folder.log"
    done
    echo "1..$count"
    ((count > 0 && failed == 0))
}
