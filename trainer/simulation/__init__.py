"""Simulated learners, hands, classes and rigs."""
