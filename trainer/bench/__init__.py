"""Benchmarks and trials. `magpen bench` runs every one."""
