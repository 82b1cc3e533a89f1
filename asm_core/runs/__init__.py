"""Training and evaluation of policies: sweeps, clusters, traces and real campaigns."""
