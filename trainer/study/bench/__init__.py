"""The paper's experiments, rerun in simulation, and the speed figures: what `magpen bench` runs."""
