"""Font files: finding, reading and previewing them."""

from trainer.authoring.fonts.alphabets import FontScript, font_scripts
from trainer.authoring.fonts.choice import FontAxis, FontChoice
from trainer.authoring.fonts.installed import find_font, installed_fonts
from trainer.authoring.fonts.loading import FONT_ENDINGS, faces, font_axes, is_font_file
from trainer.authoring.fonts.sample import Outline, can_write, preview
from trainer.authoring.fonts.scheme import scheme_from_font

__all__ = [
    "FONT_ENDINGS",
    "FontAxis",
    "FontChoice",
    "FontScript",
    "Outline",
    "can_write",
    "faces",
    "find_font",
    "font_axes",
    "font_scripts",
    "installed_fonts",
    "is_font_file",
    "preview",
    "scheme_from_font",
]
