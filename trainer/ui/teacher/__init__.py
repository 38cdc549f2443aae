"""The teacher's area: the class, each learner, assignments and this computer's settings, behind a PIN."""

from trainer.ui.teacher.area import open_recovery, open_teacher_area

__all__ = ["open_recovery", "open_teacher_area"]
