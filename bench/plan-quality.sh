#!/bin/bash
# usage: bench/plan-quality.sh NETDIM SNDLIB_FOLDER [TIME_LIMIT]
# Designs five networks of SNDlib, whose XML files the folder must hold, and prints a Markdown table.
set -euo pipefail
netdim=$1 folder=$2 limit=${3:-60s}

design() {
    local best=$1 name=$2
    shift 2
    "$netdim" size "$folder/$name.xml" "$@" --routing optimal --max-utilization 100% \
        --time-limit "$limit" --summary --format json |
        jq -r --arg what "$name \`$*\`" --argjson best "$best" '.summary |
            "| \($what) | \($best) | \(.cost | round) | \((.cost / $best - 1) * 10000 | round / 100 + 0)% "
            + "| \(.lower_bound | floor) |"'
}

echo '| network | best known | netdim | above | proven bound |'
echo '|---|---|---|---|---|'
design 36352 dfn-gwin --link-mode shared --keep-installed
design 628490 germany50 --link-mode shared
design 473840 germany50 --link-mode duplex
design 7518328 ta1 --link-mode shared
design 73624 dfn-bwin --link-mode duplex --modules one
