#!/bin/bash
# Uses an installed netdim as a planner and a programmer would, each time from an empty folder.
# `make installcheck` runs it. The folders are Debian's unless these variables name others, and
# they lie below ROOT if the installation is staged there.

root=${ROOT-}
libdir=$root${LIBDIR:-/usr/lib/$(cc -print-multiarch)}
datadir=$root${DATADIR:-/usr/share}
mandir=$root${MANDIR:-/usr/share/man}
docdir=$root${DOCDIR:-/usr/share/doc/netdim}
NETDIM=$root${BINDIR:-/usr/bin}/netdim
export PATH=${NETDIM%/*}:$PATH LD_LIBRARY_PATH=$libdir PKG_CONFIG_SYSROOT_DIR=$root
export PKG_CONFIG_LIBDIR=${PKGCONFIGDIR:+$root$PKGCONFIGDIR}
: "${PKG_CONFIG_LIBDIR:=$libdir/pkgconfig}"
unset PKG_CONFIG_PATH

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

# page FILE: an installed man page, which a package has compressed.
page() {
    if [[ -e $mandir/$1.gz ]]; then gzip -dc "$mandir/$1.gz"; else cat "$mandir/$1"; fi
}

public_functions() {
    grep '^ND_API' "$SOURCE_DIR/lib/netdim.h" | grep -oE '\bnd_[a-z0-9_]+\(' | tr -d '(' | sort
}

# build COMPILER ARGUMENT...: with pkg-config's flags, whose spaces come with a backslash.
# shellcheck disable=SC2086 # the compiler and CFLAGS may be several words
build() {
    local flags
    # shellcheck disable=SC2162 # those backslashes are to be read
    LC_ALL=C read -a flags < <(pkg-config --cflags --libs netdim)
    $1 ${CFLAGS-} -Wall -Wextra -Wpedantic -Werror "${@:2}" "${flags[@]}"
}

test_the_program_sizes_the_example() {
    run 0 size "$datadir/netdim/topologies/national-trunks.json" --save plan.json --format json
    holds '.ok and .summary.gap < 0.01 and (.plan | length) > 15'
    run 0 eval plan.json --format json
    holds '.ok and ([.flows[].blocking] | max <= 0.01)'
}

test_data_docs_and_pages_are_there() {
    local file
    while read -r file; do
        cmp "$SOURCE_DIR/$file" "$datadir/netdim/${file#data/}"
    done < <(cd "$SOURCE_DIR" && printf '%s\n' topologies/*.json data/*.csv data/{catalogues,schemas}/*)
    # Debian takes the dates out of pictures.
    diff -r --exclude='*.png' "$SOURCE_DIR/docs" "$docdir/docs"
    diff <(ls "$SOURCE_DIR/docs") <(ls "$docdir/docs")
    for file in "$SOURCE_DIR"/man/*.[1-8]; do
        page "man${file##*.}/${file##*/}" | cmp - "$file"
    done
}

test_a_study_runs_in_shards() {
    NETDIM='' PARALLEL_HOME=$PWD "$datadir/netdim/netdim-parallel.sh" 2 whatif \
        "$datadir/netdim/topologies/backbone.json" --fail-each link --out parts --format json \
        >gathered || (($? == 1))
    run 1 whatif "$datadir/netdim/topologies/backbone.json" --fail-each link --format json
    holds '(.scenarios | length) > 10'
    diff <(jq .scenarios gathered) <(jq .scenarios stdout)
    (($(find parts -type f | wc -l) >= 2)) || fail "the shards left no parts"
}

test_a_study_goes_to_slurm() {
    # A queue that runs each job at once, as one shard.
    printf '#!/bin/sh\nSLURM_ARRAY_TASK_ID=1 bash >>jobs.log && echo 7\n' >sbatch
    chmod +x sbatch
    NETDIM='' PATH=$PWD:$PATH "$datadir/netdim/netdim-slurm.sh" 1 batch \
        "$datadir/netdim/topologies/growth-study.json" --out results --format json >stdout
    mv jobs.log stdout
    holds '.command == "batch" and (.jobs | length) > 1'
}

test_bash_completes_commands() {
    # shellcheck source=data/netdim.bash
    . "$datadir/bash-completion/completions/netdim.bash"
    [[ $(complete -p netdim) == *' _netdim '* ]] || fail "nothing completes netdim"
    COMP_LINE='netdim wh' COMP_POINT=9 COMP_WORDS=(netdim wh) COMP_CWORD=1
    _netdim netdim wh
    [[ ${COMPREPLY[*]} == whatif ]] || fail "wh completes to: ${COMPREPLY[*]}"
}

test_the_library_exports_its_header_alone() {
    nm -D --defined-only "$libdir/libnetdim.so" | awk '$2 != "A" { sub(/@.*/, "", $3); print $3 }' |
        sort >exported
    mentions exported nd_size
    public_functions | diff - exported || fail "the exports (>) are not those of netdim.h (<)"
}

# `stdout` is there for nd_network_save, which is documented to take "-".
test_the_library_imports_nothing_that_exits_prints_or_takes_signals() {
    nm -D --undefined-only "$libdir/libnetdim.so" | awk '{ sub(/@.*/, "", $2); print $2 }' >imported
    mentions imported fopen
    if grep -xE '(_|quick_|at)?[eE]xit|(__)?v?printf(_chk)?|puts|putchar|perror|stderr|(__sysv_)?signal|sigaction|raise|setlocale' imported; then
        fail "the library imports these"
    fi
}

test_a_program_written_for_the_first_release_runs() {
    build "${CC:-cc}" -std=c99 "$SOURCE_DIR/tests/install/0.1.0/client.c" -o client
    # 18 trunks carry 10 erlangs at 1% blocking, by any table of Erlang B.
    echo '{"netdim": 1, "links": [{"from": "A", "to": "B", "cost_per_trunk": 1}],
        "flows": [{"from": "A", "to": "B", "erlangs": 10}]}' >pair.json
    ./client pair.json >printed 2>stdout
    mentions printed 'plan id 1 optimal 18 1 1' '0.5 0.25 '
    holds '.ok'
    run 0 eval plan.json
}

# Only glibc has localedef.
if command -v localedef >/dev/null; then
    test_a_decimal_comma_changes_nothing() {
        local words=(whatif "$datadir/netdim/topologies/backbone.json" --fail-each link --scale 1.5 --threads 2)
        printf '%s\n' '<code_set_name> ANSI_X3.4-1968' CHARMAP '<U0000>..<U007F> \x00' 'END CHARMAP' >charmap
        printf '%s\n' LC_NUMERIC 'decimal_point ","' 'thousands_sep "."' 'grouping 3' 'END LC_NUMERIC' >numbers
        localedef -c -f ./charmap -i ./numbers ./comma 2>/dev/null || (($? == 1))
        build "${CC:-cc}" "$SOURCE_DIR/tests/install/localized.c" -o localized
        LOCPATH=$PWD LC_ALL='' LC_NUMERIC=comma ./localized "${words[@]}" >printed 2>own
        mentions own 0,5
        run 1 "${words[@]}"
        cmp stdout printed
    }
fi

test_debian_knows_this_version_and_its_functions() {
    run 0 --version
    head -n 1 "$SOURCE_DIR/debian/changelog" >newest
    mentions newest "netdim ($(awk 'NR == 1 { print $2 }' stdout))"
    grep -oE 'nd_[a-z0-9_]+' "$SOURCE_DIR/debian/libnetdim0.symbols" | sort >listed
    public_functions | diff - listed || fail "the symbols file (>) is not netdim.h (<)"
}

test_each_function_has_its_page() {
    local name
    page man3/libnetdim.3 >library.3
    for name in $(public_functions); do
        mentions library.3 ".Nm $name" ".Fn $name \""
        grep -qx ".Fn $name" library.3 || fail "libnetdim(3) does not describe $name"
        page "man3/$name.3" | grep -i 'libnetdim' >/dev/null
    done
}

test_the_synopsis_agrees_with_the_header() {
    page man3/libnetdim.3 | awk 'BEGIN { print "#include <netdim.h>" }
        /^\.Ft / { type = substr($0, 5) }
        /^\.Fn .*"/ { name = $2; sub(/^[^"]*"/, ""); gsub(/" "/, ", "); sub(/"$/, "")
                      print type " " name "(" $0 ");" }' >synopsis.c
    mentions synopsis.c 'nd_status nd_size('
    build "${CC:-cc}" -fsyntax-only synopsis.c
}

# Writes the program of libnetdim(3) to FILE.
extract_example() {
    page man3/libnetdim.3 | sed -n '/^#include <netdim.h>/,/^}/{s/\\e/\\/g;p;}' >"$1"
    (($(wc -l <"$1") == 10)) || fail "the example is not of ten lines"
}

test_the_example_runs_as_shown() {
    local examples status=0
    extract_example plan.c
    build "${CC:-cc}" -std=c99 plan.c -o plan
    examples=$(PKG_CONFIG_SYSROOT_DIR='' pkg-config --variable=topologiesdir netdim)
    ./plan "$root$examples/national-trunks.json" >printed
    page man3/libnetdim.3 | grep -xF ".Li $(<printed)" || fail "the page does not show $(<printed)"
    run 0 size "$root$examples/national-trunks.json" --format json
    holds ".summary.cost | near($(<printed); 1e-5)"

    ./plan absent.json 2>stderr || status=$?
    ((status == 2)) || fail "exit $status for a missing file"
    mentions stderr absent.json
}

# A C++ compiler is no dependency, though .ci/run has one.
if command -v c++ >/dev/null; then
    test_the_example_is_also_cxx() {
        extract_example plan.cpp
        build c++ -std=c++11 plan.cpp -o plan
        # 18 trunks carry 10 erlangs at 1% blocking, by any table of Erlang B.
        ./plan >stdout <<'END'
{"netdim": 1, "links": [{"from": "A", "to": "B", "cost_per_trunk": 1}],
 "flows": [{"from": "A", "to": "B", "erlangs": 10, "max_blocking": 0.01}]}
END
        holds '. == 18'
    }
fi

run_tests
