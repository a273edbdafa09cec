#!/bin/bash
# usage: tests/fuzz/run.sh [SECONDS [PREFIX]]
# Fuzzes every parser with libFuzzer, under ASan and UBSan, in build-fuzz/. It needs clang and its
# runtime (Debian: clang, libclang-rt-dev), and a tree that ./bootstrap has prepared.
# With a PREFIX, it starts only from the seeds whose names begin so. Of these, loads, stations,
# sndlib-model, rocketfuel and node-link also run their own parser alone, which is much faster.
set -eu
top=$(cd "$(dirname "$0")/../.." && pwd)
flags=(-O1 -g '-fsanitize=address,undefined' -fno-sanitize-recover=all)
corpus=$top/build-fuzz/corpus${2:+-$2}
mkdir -p "$corpus"
cp "$top/tests/fuzz/seeds/${2-}"* "$corpus"
cd "$top/build-fuzz"
[[ -f Makefile ]] || ../configure -q CC=clang CFLAGS="${flags[*]} -fsanitize=fuzzer-no-link"
make -s -j"$(nproc)" fuzzer
FUZZ_ONLY=${2-} ./fuzzer -max_total_time="${1:-600}" -max_len=4096 -timeout=10 "$corpus"
