"""The editor's rows of buttons, each an icon over its label."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import pygame
from pygame import FRect

from trainer.authoring import edits
from trainer.language import _, pgettext
from trainer.ui.kit.layout import columns, fitted_columns
from trainer.ui.kit.theme import SMALL
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.studio.editing_state import EditingState, Tool
from trainer.ui.studio.preview import Preview

_SCALE_STEP = 1.1
_LEAST_WIDTH = 76
_LABEL_PADDING = 20
_TOOL_GAP = 6
_GROUP_GAP = 16


class IconButton(NamedTuple):
    label: str
    icon: str
    action: Action
    enabled: bool = True
    selected: bool = False


def _width(ui: Ui, button: IconButton) -> float:
    return max(_LEAST_WIDTH, ui.text_width(button.label, SMALL - 1, bold=True) + _LABEL_PADDING)


def row_width(ui: Ui, buttons: Sequence[IconButton], gap: float) -> float:
    return sum(_width(ui, button) for button in buttons) + gap * (len(buttons) - 1)


def draw_icon_buttons(ui: Ui, rect: FRect, buttons: Sequence[IconButton], gap: float) -> None:
    places = fitted_columns(rect, [_width(ui, button) for button in buttons], gap)
    for place, (label, icon, action, enabled, selected) in zip(places, buttons, strict=True):
        ui.button(place, label, action, icon=icon, labelled="below", enabled=enabled, selected=selected)


def take_shortcut(editing: EditingState, event: pygame.Event, save: Action) -> bool:
    """True if the key was one of the editor's."""
    command = event.mod & (pygame.KMOD_CTRL | pygame.KMOD_GUI)
    shift = event.mod & pygame.KMOD_SHIFT
    if command and event.key == pygame.K_z and not shift:
        editing.undo()
    elif command and event.key in (pygame.K_z, pygame.K_y):
        editing.redo()
    elif command and event.key == pygame.K_s:
        save()
    elif event.key in (pygame.K_DELETE, pygame.K_BACKSPACE):
        editing.delete()
    else:
        return False
    return True


def draw_tools(ui: Ui, rect: FRect, editing: EditingState, preview: Preview) -> None:
    groups = _tool_groups(editing, preview)
    needs = [row_width(ui, group, _TOOL_GAP) for group in groups]
    stretch = (rect.width - _GROUP_GAP * (len(groups) - 1)) / sum(needs)
    places = columns(rect, *(need * stretch for need in needs), gap=_GROUP_GAP)
    for place, group in zip(places, groups, strict=True):
        draw_icon_buttons(ui, place, group, _TOOL_GAP)


def _tool_groups(editing: EditingState, preview: Preview) -> list[list[IconButton]]:
    def toggle(tool: Tool) -> None:
        preview.stop()
        editing.use(Tool.SELECT if tool is editing.tool else tool)

    def tool_button(label: str, icon: str, tool: Tool, enabled: bool = True) -> IconButton:
        return IconButton(label, icon, partial(toggle, tool), enabled, selected=tool is editing.tool)

    count = len(editing.lesson.strokes)
    selected = editing.selected
    if preview.playing:
        watch = IconButton(_("Stop"), "pause", preview.stop)
    else:
        watch = IconButton(_("Watch"), "play", partial(preview.play, editing.lesson), count > 0)
    return [
        [watch],
        [
            tool_button(pgettext("to put strokes in order", "Order"), "list", Tool.ORDER, count > 1),
            IconButton(_("Earlier"), "up", partial(editing.shift, -1), selected not in (None, 0)),
            IconButton(_("Later"), "down", partial(editing.shift, 1), selected not in (None, count - 1)),
        ],
        [
            IconButton(
                _("Reverse"), "reverse", partial(editing.change_selected, edits.reverse), selected is not None
            ),
            tool_button(pgettext("where a stroke begins", "Start"), "flag", Tool.START, count > 0),
            tool_button(_("Split"), "split", Tool.SPLIT, count > 0),
            tool_button(_("Join"), "join", Tool.JOIN, count > 1),
            IconButton(_("Delete"), "trash", editing.delete, selected is not None),
        ],
        [
            tool_button(_("Move"), "move", Tool.MOVE, count > 0),
            IconButton(_("Smaller"), "minus", partial(editing.scale, 1 / _SCALE_STEP), count > 0),
            IconButton(_("Larger"), "plus", partial(editing.scale, _SCALE_STEP), count > 0),
        ],
        [tool_button(pgettext("a tool", "Draw"), "pencil", Tool.DRAW)],
    ]
