#!/bin/bash
# usage: make -C build bench [ONLY=NAME] [NETWORK=FILE [DEMANDS=FILE]]
# Runs each benchmark in speed/, or the one named, and prints a Markdown table. Those of routing and
# failures also take the given network.
set -euo pipefail

# The widest that ND_VECTORIZED compiles for, and this processor has.
vector_path() {
    case $(grep -m 1 '^flags' /proc/cpuinfo) in
    *' avx512f'*) echo AVX-512 ;;
    *' avx2'*) echo AVX2 ;;
    *) echo baseline ;;
    esac
}

processor=$(sed -n '/^model name/ { s/^[^:]*: //p; q; }' /proc/cpuinfo)
echo "${processor:-$(uname -m)}, $(nproc) cores, $(vector_path) vector path."
echo
echo '| work | netdim | beside | ratio |'
echo '|---|---|---|---|'
for benchmark in "$(dirname "$0")"/speed/${ONLY:-*}.sh; do
    bash "$benchmark"
done
