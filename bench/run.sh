#!/bin/bash
# usage: make -C build bench [ONLY=NAME] [NETWORK=FILE [DEMANDS=FILE]]
# Runs each benchmark in speed/, or the one named, and prints a Markdown table. Those of routing and
# failures also take the given network.
set -euo pipefail
echo '| work | netdim | peer | ratio | bar | |'
echo '|---|---|---|---|---|---|'
for benchmark in "$(dirname "$0")"/speed/${ONLY:-*}.sh; do
    bash "$benchmark"
done
