"""Usage: time_table.py ADDRESS SIDE

Prints the seconds of the second of two tables, for BenchmarkLatency in clients/integration.
"""

import sys
import time

from hammock_client import Client, Graph

if __name__ == "__main__":
    side = int(sys.argv[2])
    path = Graph((v - 1, v) for v in range(1, side))
    with Client(sys.argv[1]) as client:
        client.distances(path, range(side))
        start = time.perf_counter()
        client.distances(path, range(side))
        print(time.perf_counter() - start)
