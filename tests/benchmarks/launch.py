"""Runs a command and prints its status, seconds and peak megabytes.

A forked child starts with its parent's peak, so this small process stands between.
"""

import resource
import signal
import subprocess
import sys
import time

began = time.perf_counter()
process = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
signal.signal(signal.SIGTERM, lambda *_: (process.kill(), sys.exit()))
status = process.wait()
print(status, time.perf_counter() - began, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
