#!/bin/bash
# Reading a month of five-minute samples on 1,000 interfaces, beside mawk finding each one's peak.
# shellcheck source=bench/common.bash
source "$(dirname "$0")/../common.bash"

LINKS=$BENCH_DIR/sampled-links.csv
SAMPLES=$BENCH_DIR/samples.csv

# 50 routers, each with 20 interfaces.
mawk -v links="$LINKS" 'BEGIN {
    print "from,to,capacity (Gb/s),from_interface,to_interface" >links
    for (r = 0; r < 50; r++) for (k = 1; k <= 10; k++)
        printf "r%d,r%d,10,Te0/%d,Te1/%d\n", r, (r + k) % 50, k, k >links
    print "time,device,interface,in (b/s),out (b/s)"
    for (t = 0; t < 8640; t++) for (r = 0; r < 50; r++) for (k = 0; k < 20; k++)
        printf "%d,r%d,Te%d/%d,%d,%d\n", 1772442000 + 300 * t, r, k / 10, k % 10 + 1,
            rand() * 2e9, rand() * 2e9
}' >"$SAMPLES"

# shellcheck disable=SC2016 # the fields are mawk's
peer=$(seconds mawk -F , 'NR > 1 { key = $2 " " $3
    if ($4 > received[key]) received[key] = $4; if ($5 > sent[key]) sent[key] = $5 }' "$SAMPLES")
for statistic in max p95; do
    own=$(seconds "$NETDIM" estimate "$LINKS" --loads "$SAMPLES" --statistic $statistic --summary)
    row "the $statistic of 8.6 million rows of samples" "$(printf '%.3g s' "$own")" \
        "$(printf 'mawk: %.3g s' "$peer")" "$(calculate "$own / $peer")" 'as long'
done
rm "$SAMPLES"
