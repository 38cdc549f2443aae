"""The settings that a learner may change for themselves."""

from functools import partial

from trainer.ui.kit.layout import centred, rows
from trainer.ui.kit.theme import SMALL
from trainer.ui.kit.widgets import Ui
from trainer.ui.screen import Screen

_SWITCHES = (  # the preference, its label and icon, and whether the switch shows its opposite
    ("muted", "Sounds", "sound", True),
    ("left_handed", "I draw with my left hand", "hand", False),
    ("large_text", "Bigger words", "text", False),
    ("high_contrast", "Strong colours", "contrast", False),
    ("reduced_motion", "Less movement", "wave", False),
)


class PreferencesScreen(Screen):
    def _change(self, name: str, opposite: bool, on: bool) -> None:
        self.app.state.prefer(**{name: on != opposite})
        self.app.play("dot")

    def draw(self, ui: Ui) -> None:
        app_state = self.app.state
        _, body = ui.header("My settings", self.back)
        *places, foot = rows(centred(body, 680, 560), *[84] * len(_SWITCHES), None, gap=18)
        for place, (name, label, icon, opposite) in zip(places, _SWITCHES, strict=True):
            on = getattr(app_state.preferences, name) != opposite
            ui.switch(place, label, on, partial(self._change, name, opposite), icon)
        if app_state.learner:
            ui.text(
                f"These are kept for {app_state.learner.name}.",
                foot,
                SMALL,
                ui.theme.soft_ink,
                align="centre",
            )
