#!/bin/bash
# Every single link failure of a loaded network, from Python beside the same call from C.
# shellcheck source=bench/common.bash
. "$(dirname "$0")/../common.bash"
# shellcheck source=bench/routing.bash
. "$(dirname "$0")/../routing.bash"

build_driver whatif_call
generate 120
export NETDIM_LIBRARY=${NETDIM%/*} PYTHONPATH=$bench_source/../python

# In turns, so that both meet the same state of the machine.
for ((run = 0; run < ${RUNS:-10}; run++)); do
    "$BENCH_DIR/whatif_call" 5 "$links" "$flows" >&3
    python3 -B "$bench_source/peers/whatif_call.py" 5 "$links" "$flows" >&4
done 3>"$BENCH_DIR/from-c" 4>"$BENCH_DIR/from-python"
read -r c_s c_utilization < <(sort -g "$BENCH_DIR/from-c")
read -r python_s python_utilization < <(sort -g "$BENCH_DIR/from-python")
agree "highest utilization" "$python_utilization" "$c_utilization" 0
row "link failures from Python: 120 nodes, loaded" "$python_s s" "from C: $c_s s" \
    "$(calculate "$python_s / $c_s")" 'as long'
