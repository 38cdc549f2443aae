"""The paper's experiments, in simulation, and the controller's speed."""
