"""The policies, each written once against the objective protocol."""
