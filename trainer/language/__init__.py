"""Words as data: every sentence that a user sees goes through here. docs/languages.md has the rules."""

from trainer.language.messages import N_, _, current_language, ngettext, number, pgettext, use_language

__all__ = ["N_", "_", "current_language", "ngettext", "number", "pgettext", "use_language"]
