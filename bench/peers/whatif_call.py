"""whatif_call.py RUNS LINKS DEMANDS: what whatif_call.c does, from Python."""

import sys
import timeit

import netdim

network = netdim.read(sys.argv[2], demands=sys.argv[3])


def utilization() -> float:
    return float(netdim.whatif(network, fail_each="link", threads=1).summary["max_utilization"])


print(f"{min(timeit.repeat(utilization, number=1, repeat=int(sys.argv[1]))):.4g} {utilization()}")
