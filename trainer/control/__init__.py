"""The magnet model, the pen filter and the controllers. No I/O, no clock."""
