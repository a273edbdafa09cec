#!/bin/bash
# Every single link failure of a loaded network, from Python beside the same call from C.
# shellcheck source=bench/common.bash
. "$(dirname "$0")/../common.bash"
# shellcheck source=bench/routing.bash
. "$(dirname "$0")/../routing.bash"

build_driver whatif_call
generate 120
work=("${RUNS:-40}" "$links" "$flows")
figures=$("$BENCH_DIR/whatif_call" "${work[@]}")
read -r c_s c_utilization <<<"$figures"
figures=$(NETDIM_LIBRARY=$(dirname "$NETDIM") PYTHONPATH=$bench_source/../python \
    python3 -B "$bench_source/peers/whatif_call.py" "${work[@]}")
read -r python_s python_utilization <<<"$figures"
agree "highest utilization" "$python_utilization" "$c_utilization" 0
row "link failures from Python: 120 nodes, loaded" "$python_s s" "from C: $c_s s" \
    "$(calculate "$python_s / $c_s")" 'as long'
