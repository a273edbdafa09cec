#!/bin/bash
# usage: tests/fuzz/run.sh [SECONDS]
# Fuzzes every parser with libFuzzer, under ASan and UBSan, in build-fuzz/. It needs clang and its
# runtime (Debian: clang, libclang-rt-dev), and a tree that ./bootstrap has prepared.
set -eu
top=$(cd "$(dirname "$0")/../.." && pwd)
flags=(-O1 -g '-fsanitize=address,undefined' -fno-sanitize-recover=all)
mkdir -p "$top/build-fuzz/corpus"
cd "$top/build-fuzz"
[[ -f Makefile ]] || ../configure -q CC=clang CFLAGS="${flags[*]} -fsanitize=fuzzer-no-link"
make -s -j"$(nproc)" fuzzer
./fuzzer -max_total_time="${1:-600}" -max_len=4096 -timeout=10 corpus "$top/tests/fuzz/seeds"
