#!/bin/bash
# The Python package, on the library that was built beside the program.

# shellcheck source=tests/cli/harness.bash
. "$SOURCE_DIR/tests/cli/harness.bash"

skip_all() {
    echo "1..0 # SKIP $1"
    exit 0
}

export NETDIM_LIBRARY=${NETDIM%/*} PYTHONPATH=$SOURCE_DIR/python PYTHONDONTWRITEBYTECODE=1
library=$(echo "$NETDIM_LIBRARY"/lib/libnetdim.so.0.*)
[[ -f $library ]] || skip_all "there is no shared library"

# A sanitizer's runtime must be loaded first, and that of C++ with it, or exceptions in pandas fail.
preload=
if grep -qa '__[at]san_init' "$library"; then
    preload=$(ldd "$library" | awk '/libasan/ { print $3, "libstdc++.so.6" }')
    [[ -n $preload ]] || skip_all "this sanitizer cannot be loaded into Python"
fi

interpreter=/usr/bin/python3
"$interpreter" -c 'import pip' 2>/dev/null || interpreter=python3

# Python does not free all that it has at exit.
python() {
    LD_PRELOAD=$preload ASAN_OPTIONS=${ASAN_OPTIONS-}:detect_leaks=0 "$interpreter" "$@"
}

unit_tests() {
    python -m unittest discover --start-directory "$SOURCE_DIR/tests/python" --pattern "test_$1.py"
}

test_commands() { unit_tests commands; }
test_inputs() { unit_tests inputs; }
test_results() { unit_tests results; }
test_stopping() { unit_tests stopping; }

test_the_stub_is_current() {
    python "$SOURCE_DIR/python/make_stub.py" | diff "$SOURCE_DIR/python/netdim/_commands.pyi" - ||
        fail "run: make -C build update-interface"
}

test_the_guide_runs_as_shown() {
    ln -s "$SOURCE_DIR/topologies" .
    sed 's/^```.*//' "$SOURCE_DIR/docs/guide-python.md" >guide
    python -m doctest -v -o ELLIPSIS -o NORMALIZE_WHITESPACE guide >log || fail "$(<log)"
    grep -qE '^[1-9][0-9]+ passed' log || fail "the guide has too few examples"
}

test_pip_installs_it_offline() {
    cp -R "$SOURCE_DIR/python" source
    chmod -R u+w source
    PYTHONPATH='' "$interpreter" -m pip install --quiet --no-index --no-cache-dir --target site ./source
    ls site/netdim/{py.typed,_commands.pyi} "site/netdim-$("$NETDIM" --version | cut -d ' ' -f 2).dist-info"
    # -S leaves out every other package.
    PYTHONPATH=site python -S -c 'import netdim; print(netdim.erlang_b(load=1, servers=1))' >stdout
    mentions stdout 50%
}

test_the_library_is_found_beside_the_program() {
    mkdir -p prefix/{bin,lib}
    install /dev/null prefix/bin/netdim
    ln -s "$library" prefix/lib/libnetdim.so.0
    PATH=$PWD/prefix/bin:$PATH NETDIM_LIBRARY='' python -c 'import netdim'
}

test_without_the_library_it_says_how_to_get_it() {
    if NETDIM_LIBRARY=absent python -c 'import netdim' 2>stderr; then fail "it was imported"; fi
    mentions stderr ImportError libnetdim0 ./bootstrap absent
}

test_an_old_library_is_refused() {
    echo 'const char *nd_version(void) { return "0.0.9"; }' | cc -shared -fPIC -o old.so -x c -
    if NETDIM_LIBRARY=old.so python -c 'import netdim' 2>stderr; then fail "it was imported"; fi
    mentions stderr "0.0.9 is too old"
}

run_tests
