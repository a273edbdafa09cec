#!/bin/bash
# The simulator beside SimPy, on one thread. The two cut a call or packet into different events, so
# both are counted in netdim's: those that the same calls or packets bring.
# shellcheck source=bench/common.bash
. "$(dirname "$0")/../common.bash"
need python3-simpy3

echo '{"netdim": 1, "links": [{"from": "A", "to": "B", "trunks": 24}, {"from": "B", "to": "C", "trunks": 24}],
  "flows": [{"from": "A", "to": "C", "erlangs": 20}, {"from": "B", "to": "C", "erlangs": 6}]}' >"$BENCH_DIR/calls.json"
echo '{"netdim": 1, "links": [{"from": "A", "to": "B", "capacity": "8M"}, {"from": "B", "to": "C", "capacity": "8M"}],
  "flows": [{"from": "A", "to": "C", "rate": "6.4M"}]}' >"$BENCH_DIR/packets.json"

# compare KIND KEY EVENTS_EACH PRECISION
compare() {
    local own_s own_rate peer_answer peer_rate
    own_s=$(RUNS=1 seconds "$NETDIM" simulate "$BENCH_DIR/$1.json" --threads 1 --precision "$4" --format json)
    own_rate=$(calculate "$(jq .summary.events "$BENCH_DIR/output") / $own_s / 1e6")
    read -r peer_answer peer_rate < <(/usr/bin/python3 "$(dirname "$0")/../peers/simpy_models.py" "$1" 300000)
    peer_rate=$(calculate "$peer_rate * $3 / 1e6")
    agree "$1" "$(jq ".flows[0].$2" "$BENCH_DIR/output")" "$peer_answer" 0.1
    row "simulating $1 on two links" "$(printf '%.3g M events/s' "$own_rate")" \
        "$(printf 'SimPy: %.3g M events/s' "$peer_rate")" "$(calculate "$own_rate / $peer_rate")" faster
}

# A call arrives, and unless it is among the 18.9% that are lost, leaves. A packet joins two queues.
compare calls blocking 1.811 0.2%
compare packets delay_s 2 0.4%
