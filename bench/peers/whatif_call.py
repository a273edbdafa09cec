"""whatif_call.py RUNS LINKS DEMANDS: what whatif_call.c does, from Python."""

import sys
import time
import timeit

import netdim

network = netdim.read(sys.argv[2], demands=sys.argv[3])


def utilization() -> float:
    return float(netdim.whatif(network, fail_each="link", threads=1).summary["max_utilization"])


times = timeit.repeat(utilization, timer=time.process_time, number=1, repeat=int(sys.argv[1]))
print(f"{min(times):.4g} {utilization()}")
