#!/bin/bash
# Call records from 100 sites to hourly matrices, beside mawk adding up each pair's seconds by hour;
# then sizing for those matrices. In CPU time. RECORDS (ten million) sets the size.
# shellcheck source=bench/common.bash
source "$(dirname "$0")/../common.bash"

RECORDS=${RECORDS:-10000000}
CALLS=$BENCH_DIR/calls.csv
MAP=$BENCH_DIR/prefixes.csv
LINKS=$BENCH_DIR/sites.csv
HOURS=$BENCH_DIR/hours.json

# Twenty days, in the order in which the calls end, as a switch writes them. Ten sites share each of
# ten hubs, which are fully meshed.
mawk -v records="$RECORDS" -v map="$MAP" -v links="$LINKS" 'BEGIN {
    print "prefix,site" >map
    print "from,to" >links
    for (s = 0; s < 100; s++) {
        printf "+44%d,s%d\n", 100 + s, s >map
        printf "s%d,h%d\n", s, s / 10 >links
        if (int(s / 10) < s % 10) printf "h%d,h%d\n", s / 10, s % 10 >links
    }
    print "start,duration,caller,called"
    for (at = 0; at < records; at++) {
        seconds = 1 + int(-180 * log(1 - rand()))
        t = int(at * 20 * 86400 / records) - seconds
        t += t < 0 ? seconds : 0
        printf "2026-03-%02d %02d:%02d:%02d,%d,+44%d%07d,+44%d%07d\n", 2 + t / 86400, t / 3600 % 24,
            t / 60 % 60, t % 60, seconds, 100 + rand() * 100, rand() * 1e7, 100 + rand() * 100, rand() * 1e7
    }
}' >"$CALLS"

# measure COMMAND...: sets cpu_s and megabytes.
measure() {
    command time -f '%U %S %M' -o "$BENCH_DIR/usage" "$@" >"$BENCH_DIR/output"
    read -r cpu_s megabytes < <(awk '{ print $1 + $2, int($3 / 1000) }' "$BENCH_DIR/usage")
}

# shellcheck disable=SC2016 # the fields are mawk's
measure mawk -F , 'NR > 1 { total += $2; used[substr($3, 4, 3) substr($4, 4, 3) substr($1, 12, 2)] += $2 }
    END { printf "%.0f\n", total }' "$CALLS"
peer_s=$cpu_s
peer_total=$(<"$BENCH_DIR/output")
measure "$NETDIM" traffic "$CALLS" --group-by caller --group-by called --map "$MAP" --by-hour \
    --save "$HOURS" --summary --format json
agree "the seconds of all calls" "$(jq '.summary | .calls * .mean_hold_s' "$BENCH_DIR/output")" "$peer_total" 1e-9
row "$RECORDS call records from 100 sites to hourly matrices" "$cpu_s s, $megabytes MB" \
    "mawk: $peer_s s" "$(calculate "$cpu_s / $peer_s")" 'as long'
rm "$CALLS"

# size_for WHAT ARGUMENT...
size_for() {
    measure "$NETDIM" size "${@:2}" --max-blocking 1% --summary
    row "sizing for those 24 matrices, $1" "$cpu_s s"
}

{ echo from,to && printf 's%d,hub\n' {0..99}; } >"$BENCH_DIR/star.csv"
size_for 'a group for each pair' "$HOURS"
size_for 'on one hub' "$BENCH_DIR/star.csv" --demands "$HOURS"
size_for 'on ten meshed hubs' "$LINKS" --demands "$HOURS"
