"""Solves a dense quadratic game's linear system. Reads A, b and c as Float64s, and prints the time and the solution."""
import json
import sys
import time

import numpy as np

n, curvature = int(sys.argv[1]), float(sys.argv[2])
data = np.frombuffer(sys.stdin.buffer.read())
coupling, linear = data[: n * n].reshape(n, n), data[n * n :]
system = np.block([[curvature * np.eye(n), coupling], [-coupling.T, curvature * np.eye(n)]])
started = time.perf_counter()
solution = np.linalg.solve(system, -linear)
print(json.dumps({"milliseconds": 1000 * (time.perf_counter() - started), "solution": solution.tolist()}))
