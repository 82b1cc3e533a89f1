"""The seed selection policies, each written once against `objectives/protocol.py`."""
