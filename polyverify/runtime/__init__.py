"""How work is run: limits, progress, files, worker processes and the cluster."""
