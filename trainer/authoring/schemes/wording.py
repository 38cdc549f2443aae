"""The words of schemes as they are shown. Ours are translated; a teacher's stay as typed."""

from trainer.authoring.schemes.offer import shipped_ids
from trainer.authoring.schemes.scheme import Scheme
from trainer.language import _


def scheme_title(scheme: Scheme) -> str:
    return _(scheme.title) if scheme.id in shipped_ids() else scheme.title


def scheme_about(scheme: Scheme) -> str:
    return _(scheme.about) if scheme.id in shipped_ids() else scheme.about
