"""A rig with no hardware: the real firmware in simavr and an emulated pad, behind pseudo-terminals."""
