"""The settings that a learner may change for themselves."""

from functools import partial
from typing import NamedTuple

from trainer.language import N_, _
from trainer.ui.kit.layout import centred, rows
from trainer.ui.kit.theme import SMALL
from trainer.ui.kit.widgets import Ui
from trainer.ui.screen import Screen


class _Switch(NamedTuple):
    preference: str
    label: str
    icon: str
    value_when_on: bool = True


_SWITCHES = (
    _Switch("muted", N_("Sounds"), "sound", value_when_on=False),
    _Switch("left_handed", N_("I draw with my left hand"), "hand"),
    _Switch("large_text", N_("Bigger words"), "text"),
    _Switch("high_contrast", N_("Strong colours"), "contrast"),
    _Switch("reduced_motion", N_("Less movement"), "wave"),
)


class PreferencesScreen(Screen):
    def _change(self, switch: _Switch, on: bool) -> None:
        value = switch.value_when_on if on else not switch.value_when_on
        self.app.state.prefer(**{switch.preference: value})
        self.app.play("dot")

    def draw(self, ui: Ui) -> None:
        state = self.app.state
        _actions, body = ui.header(_("My settings"), self.back)
        *places, foot = rows(centred(body, 680, 560), *[84] * len(_SWITCHES), None, gap=18)
        for place, switch in zip(places, _SWITCHES, strict=True):
            on = getattr(state.preferences, switch.preference) == switch.value_when_on
            ui.switch(place, _(switch.label), on, partial(self._change, switch), switch.icon)
        if state.learner:
            words = _("These are kept for {name}.", name=state.learner.name)
            ui.text(words, foot, SMALL, ui.theme.soft_ink, align="centre", lines=2)
