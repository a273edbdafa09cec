#!/bin/bash
# The loss fixed point beside damped substitution with the textbook recursion, in CPU time.
# shellcheck source=bench/common.bash
. "$(dirname "$0")/../common.bash"
build_driver fixed_point

# compare WHEN LOAD_FACTOR DAMPING
compare() {
    local own_s peer_s own_lost peer_lost rounds
    "$BENCH_DIR/fixed_point" "$2" "$3" >"$BENCH_DIR/output"
    read -r own_s peer_s own_lost peer_lost rounds <"$BENCH_DIR/output"
    # A blocking of 1% that is right to 1e-10 on each link has eight digits.
    agree "lost erlangs $1" "$own_lost" "$peer_lost" 1e-8
    row "loss fixed point, 200 nodes, $1" \
        "$(printf '%.3g ms' "$(calculate "$own_s * 1000")")" \
        "$(printf 'substitution damped by %s: %.4g ms, %d rounds' "$3" "$(calculate "$peer_s * 1000")" "$rounds")" \
        "$(calculate "$peer_s / $own_s")" faster
}

# The peer has about its best damping for each load: at 0.7 it is slower at the first, and at 0.35
# it does not converge at the second.
compare 'at design load' 1 0.65
compare 'at twice that' 2 0.3
