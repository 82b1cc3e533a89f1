"""Running policies: sweeps, clusters, traces and real campaigns."""
