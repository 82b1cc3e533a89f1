"""Objective functions: the interface that policies maximise through, and user-defined ones."""
