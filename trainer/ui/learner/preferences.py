"""The settings that a learner may change for themselves."""

from functools import partial
from typing import NamedTuple

from msgspec.structs import replace
from pygame import FRect

from trainer.language import N_, _
from trainer.practice.coach import cover_of_aim, shows_figures
from trainer.ui.avatar import draw_avatar, picture_of
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.theme import BODY, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.learner.choosing import AIM_NAMES, ANY_AIM, AimScreen, PictureScreen
from trainer.ui.page import views
from trainer.ui.screen import Screen
from trainer.ui.voice import QUIET_NOTE, draw_repeat_button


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
    _Switch("figures", N_("Show numbers"), "chart"),
    _Switch("show_magnet", N_("Show the magnet"), "magnet"),
)
_CHOICE_HEIGHT, _SWITCH_HEIGHT, _GAP = 124, 84, 18


class PreferencesScreen(Screen):
    fits_upright = True

    def shown(self) -> None:
        state = self.app.state
        aim = state.preferences.aim
        self._cover = cover_of_aim(state.lessons, aim) if aim else None
        self.app.greet(_("Here you can change your picture, and how things look and sound."))

    def _change(self, switch: _Switch, on: bool) -> None:
        value = switch.value_when_on if on else not switch.value_when_on
        self.app.state.prefer(**{switch.preference: value})
        self.app.play("dot")
        self.app.say(_(switch.label), _("It is on.") if on else _("It is off."))

    def draw(self, ui: Ui) -> None:
        state = self.app.state
        repeat, body = ui.header(_("My settings"), self.back, reserve=TARGET + 8)
        draw_repeat_button(ui, repeat, self.app)
        across = 1 if ui.upright else 2
        heights = [_CHOICE_HEIGHT] * (2 // across) + [_SWITCH_HEIGHT] * ((len(_SWITCHES) + 1) // across)
        if ui.upright:
            heights[-1] = 24
        block = centred(body, min(body.width, 1160), sum(heights) + (len(heights) - 1) * _GAP * across / 2)
        lines = rows(block, *heights, gap=_GAP * across / 2)
        picture, aim, *places, foot = (
            place for line in lines for place in columns(line, *[None] * across, gap=_GAP)
        )
        self._draw_picture(ui, picture)
        self._draw_aim(ui, aim)
        settled = replace(state.preferences, figures=shows_figures(state.preferences))
        for place, switch in zip(places, _SWITCHES, strict=True):
            on = getattr(settled, switch.preference) == switch.value_when_on
            ui.switch(place, _(switch.label), on, partial(self._change, switch), switch.icon)
        if state.learner:
            words = _("These are kept for {name}.", name=state.learner.name)
            words = _(QUIET_NOTE) if state.settings.quiet else words
            ui.text(words, foot, SMALL, ui.theme.soft_ink, align="centre", lines=2)

    def _draw_picture(self, ui: Ui, place: FRect) -> None:
        state = self.app.state
        face = ui.tile(place, _("My picture"), lambda: self.app.push(PictureScreen(self.app)))
        picture = _draw_choice(ui, face, _("My picture"), _("Press to pick another."))
        if state.learner:
            draw_avatar(ui, picture.center, 48, state.learner, picture_of(state.learner, state.learners))

    def _draw_aim(self, ui: Ui, place: FRect) -> None:
        aim = self.app.state.preferences.aim
        face = ui.tile(place, _("What I am learning"), lambda: self.app.push(AimScreen(self.app)))
        picture = _draw_choice(ui, face, _("What I am learning"), _(AIM_NAMES[aim] if aim else ANY_AIM))
        if self._cover:
            views.thumbnail(ui, picture, self._cover)
        else:
            ui.icon("grid", picture.center, 56, ui.theme.accent)


def _draw_choice(ui: Ui, face: FRect, title: str, about: str) -> FRect:
    """Returns the place for its picture."""
    picture, words, arrow = columns(inset(face, 18, 12), 120, None, 36)
    first, second = rows(inset(words, 0, 14), None, None, gap=0)
    ui.text(title, first, BODY + 2, bold=True)
    ui.text(about, second, BODY - 1, ui.theme.soft_ink)
    ui.icon("right", arrow.center, 30, ui.theme.soft_ink)
    return picture
