"""Simulated learners, experiments and benchmarks."""
