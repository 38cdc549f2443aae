"""What a teacher is told about one piece of writing."""

from trainer.language import _, ngettext
from trainer.practice.composing import conditions_of, writing_report
from trainer.practice.records import AttemptRecord


def writing_facts(record: AttemptRecord) -> list[str]:
    """Paragraphs. What was not measured is left out."""
    conditions, report = conditions_of(record), writing_report(record)
    setting = [
        _("Rows for small letters of {height:g} mm", height=conditions.x_height_mm),
        _("true size") if conditions.true_mm else _("not true size"),
    ]
    paragraphs = [_("Asked to write: “{text}”", text=" ".join(conditions.text.split())), " · ".join(setting)]
    if conditions.asked is not conditions.task:
        paragraphs.append(_("The dictation could not be heard, so the text was shown and then hidden."))
    if report is None:
        return paragraphs
    letters = [
        letter for letter in report.letters if letter.character[0].isalnum() and letter.legible is not None
    ]
    legible = sum(bool(letter.legible) for letter in letters)
    measures = []
    if report.legibility is not None:
        measures.append(
            ngettext(
                "{legible} of {count} letter legible",
                "{legible} of {count} letters legible",
                len(letters),
                legible=legible,
            )
        )
    if report.reversals:
        measures.append(_("reversed: {letters}", letters=" ".join(dict.fromkeys(report.reversals))))
    if report.x_height_mm is not None:
        measures.append(_("small letters {height:.1f} mm high", height=report.x_height_mm))
    if report.letters_per_minute is not None:
        measures.append(_("legible letters a minute: {pace:.0f}", pace=report.letters_per_minute))
    return [*paragraphs, " · ".join(measures)]
