"""A learner's badge: the picture by which a child who cannot read finds their name."""

import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable

from pygame import FRect

from trainer.library.pictures import AVATARS
from trainer.progress import Learner
from trainer.ui.kit.painter import mix
from trainer.ui.kit.widgets import Ui
from trainer.ui.page.pictures import draw_picture

_COLOURS = ("#0d7a74", "#b9532f", "#3c64a8", "#8a5a9e", "#5d7f2f", "#b0456b", "#946714", "#4a5a70")
_WASH = 0.84  # of white, in the colour behind the picture
_RIM_SHARE, _PICTURE_SHARE = 0.06, 1.5  # of the radius


def pictures_of(learners: Iterable[Learner]) -> dict[str, str]:
    """Each learner's picture, by their id. One who has not chosen gets the rarest, in their class first."""
    pictures = {}
    in_school: Counter[str] = Counter()
    in_class: dict[str | None, Counter[str]] = defaultdict(Counter)
    for learner in sorted(learners, key=lambda one: (one.preferences.picture not in AVATARS, one.id)):
        picture, classmates = learner.preferences.picture, in_class[learner.class_id]
        if picture not in AVATARS:
            start = _number(learner) % len(AVATARS)
            in_turn = (*AVATARS[start:], *AVATARS[:start])
            picture = min(in_turn, key=lambda one: (classmates[one], in_school[one]))
        pictures[learner.id] = picture
        classmates[picture] += 1
        in_school[picture] += 1
    return pictures


def picture_of(learner: Learner, everybody: Iterable[Learner] = ()) -> str:
    if learner.preferences.picture in AVATARS:
        return learner.preferences.picture
    return pictures_of([learner, *(one for one in everybody if one.id != learner.id)])[learner.id]


def _number(learner: Learner) -> int:
    return zlib.crc32(learner.id.encode())


def draw_avatar(
    ui: Ui, centre: tuple[float, float], radius: float, learner: Learner, picture: str = ""
) -> None:
    """`picture` is from `pictures_of`. It matters only for a learner who has not chosen yet."""
    colour = _COLOURS[_number(learner) // len(AVATARS) % len(_COLOURS)]
    ui.circle(centre, radius, mix(colour, ui.theme.white, _WASH))
    ui.circle(centre, radius, colour, ring=max(2.0, radius * _RIM_SHARE))
    side = radius * _PICTURE_SHARE
    draw_picture(
        ui, FRect(centre[0] - side / 2, centre[1] - side / 2, side, side), picture or picture_of(learner)
    )
