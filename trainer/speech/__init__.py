"""Sentences to sound, offline: a teacher's recording where there is one, and else a synthetic voice."""

from trainer.speech.letters import introduce

__all__ = ["introduce"]
