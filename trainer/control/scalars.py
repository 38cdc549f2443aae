"""Arithmetic on plain numbers, for code that runs every tick, where a call into numpy costs too much."""


def clamp(value: float, low: float, high: float) -> float:
    """The nearest number from `low` to `high`. A NaN stays a NaN."""
    if value < low:
        return low
    return high if value > high else value
