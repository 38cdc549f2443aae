"""Everything that can be said about a finished drawing, under the names that attempts store."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import Enum

from trainer.language import N_, _

# In a teacher's words.
FAULT_NAMES = {
    "mirrored": N_("Mirrored"),
    "illegible": N_("Could not be read"),
    "another-letter": N_("Another letter"),
    "wrong-case": N_("Capital and small letter mixed up"),
    "missing-letter": N_("Letter left out"),
    "missing-accent": N_("Accent left out"),
    "wrong-accent": N_("Another accent"),
    "missing-stroke": N_("Stroke left out"),
    "missing-dot": N_("Dot left out"),
    "missing-crossbar": N_("Crossbar left out"),
    "scribble": N_("Scribbled"),
    "extra-stroke": N_("Extra stroke"),
    "wrong-end": N_("Started at the wrong end"),
    "wrong-way-round": N_("Loop drawn the wrong way round"),
    "wrong-order": N_("Strokes out of order"),
    "no-lift": N_("Joined two strokes"),
    "gap": N_("Gap in a stroke"),
    "open-loop": N_("Loop not closed"),
    "stopped-short": N_("Stopped short"),
    "late-start": N_("Missed the start"),
    "overshoot": N_("Ran past the end"),
    "corner-cut": N_("Corner cut"),
    "other-form": N_("Another form of the letter"),
    "off-line": N_("Not on the base line"),
    "short-tail": N_("Tail too short"),
    "too-small": N_("Too small"),
    "too-large": N_("Too large"),
    "drifting": N_("Drifted to one side"),
    "too-fast": N_("Too fast"),
    "many-lifts": N_("Lifted the pen often"),
    "wobbly": N_("Wobbly line"),
    "off-path": N_("Left the line"),
    "added-letter": N_("Letter added"),
    "uneven-size": N_("Letters of uneven size"),
    "spacing": N_("Spacing"),
}


@dataclass(frozen=True)
class Advice:
    code: str  # a key of FAULT_NAMES; empty for praise
    sentence: str
    at: tuple[float, float] | None = None  # mm
    way: tuple[tuple[float, float], ...] = ()  # mm: a line to show there, in the direction to draw it
    saying: str = ""  # the name of a `Saying`, from which the sentence can be worded again...
    letters: tuple[tuple[str, str], ...] = ()  # ...with these for its placeholders


class Saying(Enum):
    """Each is a fault and a sentence for a child. Stored attempts hold the names, so those never change."""

    MIRRORED = ("mirrored", N_("It faces the other way. Turn it round."))
    MIRRORED_PART = ("mirrored", N_("It faces the other way. This part goes on this side."))
    SCRIBBLE = ("scribble", N_("Draw each line just once."))
    SCRIBBLE_START = ("scribble", N_("Start here, and draw each line just once."))
    ILLEGIBLE = ("illegible", N_("I can't read that yet. Watch, and try again."))
    ILLEGIBLE_LETTER = ("illegible", N_("I can't read this “{asked}” yet. Watch, and try again."))
    ANOTHER_LETTER = ("another-letter", N_("That looks like “{seen}”. Watch “{asked}”, and try again."))
    WROTE_CAPITAL = ("wrong-case", N_("That is the capital. Now write the small letter."))
    WROTE_SMALL = ("wrong-case", N_("That is the small letter. Now write the capital."))
    MISSING_LETTER = ("missing-letter", N_("The “{asked}” is missing."))
    MISSING_ACCENT = ("missing-accent", N_("Don't forget the accent. It goes here."))
    WRONG_ACCENT = ("wrong-accent", N_("The accent goes like this."))
    MISSING_DOT = ("missing-dot", N_("Don't forget the dot. It goes here."))
    MISSING_CROSSBAR = ("missing-crossbar", N_("Don't forget the line across. It goes here."))
    MISSING_STROKE = ("missing-stroke", N_("This line is still waiting for you."))
    NOTHING_WRITTEN = ("missing-stroke", N_("It is still waiting for you. Watch, and try again."))
    EXTRA_STROKE = ("extra-stroke", N_("You don't need this line."))
    STROKE_NOT_TAUGHT = ("extra-stroke", N_("We write it without this line."))
    TAIL = ("extra-stroke", N_("You don't need this little tail."))
    WRONG_END = ("wrong-end", N_("Start this line at this end."))
    START_AT_THE_TOP = ("wrong-end", N_("Start this line at the top, and pull down."))
    PULL_BACK_DOWN = ("wrong-end", N_("When you get up here, pull back down."))
    PART_BACKWARDS = ("wrong-end", N_("Draw this part the other way, from here."))
    LOOP_START = ("wrong-end", N_("Start up here, and go all the way round."))
    WRONG_WAY_ROUND = ("wrong-way-round", N_("Start here, and go round the other way."))
    LINE_FIRST = ("wrong-order", N_("Draw this line first."))
    LINE_SOONER = ("wrong-order", N_("This line comes sooner. Follow the numbers."))
    PART_FIRST = ("wrong-order", N_("Start here, and draw this part first."))
    TAUGHT_FIRST = ("wrong-order", N_("We draw this line first."))
    TAUGHT_SOONER = ("wrong-order", N_("We draw this line sooner."))
    NO_LIFT = ("no-lift", N_("Lift your pen here, before the next line."))
    LIFT_NEXT_TIME = ("no-lift", N_("Well traced! Next time, lift your pen here."))
    TAUGHT_LIFT = ("no-lift", N_("We lift the pen here, before the next line."))
    MANY_LIFTS = ("many-lifts", N_("Try this line in one go, without lifting."))
    LIFT_NOT_TAUGHT = ("many-lifts", N_("We keep the pen down here."))
    UNJOINED = ("many-lifts", N_("Keep your pen down here, and join the letters."))
    GAP = ("gap", N_("There is a gap here. Join it up."))
    OPEN_LOOP = ("open-loop", N_("Go all the way round, and close the gap here."))
    STOPPED_SHORT = ("stopped-short", N_("Keep going, all the way to here."))
    LATE_START = ("late-start", N_("Put your pen right here to start."))
    OVERSHOOT = ("overshoot", N_("Stop your pen here."))
    STICKS_OUT = ("overshoot", N_("This line sticks out. Make it a little shorter."))
    CORNER_CUT = ("corner-cut", N_("Go right into this corner before you turn."))
    OTHER_FORM = ("other-form", N_("That is one good way to write it. Now try ours."))
    PART_NOT_TAUGHT = ("other-form", N_("Good writing! We write it without this part."))
    TAUGHT_PART = ("other-form", N_("Good writing! Ours goes like this here."))
    SLIPPED_DOWN = ("off-line", N_("It has slipped down. Sit it on this line."))
    TAIL_TOO_HIGH = ("off-line", N_("It is too high. Let its tail hang under this line."))
    FLOATING = ("off-line", N_("It is floating. Sit it on this line."))
    SHORT_TAIL = ("short-tail", N_("Let the tail hang right down to here."))
    BIGGER = ("too-small", N_("Now make it bigger."))
    TALLER = ("too-small", N_("Make it taller, right up to here."))
    SMALLER = ("too-large", N_("Now make it smaller."))
    LESS_TALL = ("too-large", N_("Make it smaller. Its top goes here."))
    DRIFTED_RIGHT = ("drifting", N_("Your line went to the right. Bring it back."))
    DRIFTED_LEFT = ("drifting", N_("Your line went to the left. Bring it back."))
    DRIFTED_DOWN = ("drifting", N_("Your line went too low. Bring it back."))
    DRIFTED_UP = ("drifting", N_("Your line went too high. Bring it back."))
    TOO_FAST = ("too-fast", N_("Slow down a little, most of all here."))
    WOBBLY = ("wobbly", N_("Look ahead of your pen, and glide smoothly."))
    WOBBLY_HERE = ("wobbly", N_("Look ahead of your pen, and glide smoothly here."))
    FOLLOW_SLOWLY = ("off-path", N_("Start here, and follow this line slowly."))
    STAY_CLOSER = ("off-path", N_("Stay closer to the line here."))
    LOOK_AGAIN = ("off-path", N_("Look at the shape of this part once more."))
    MORE_LIKE_THIS = ("off-path", N_("Make this part go more like this."))
    STRAIGHT_BETWEEN_DOTS = ("off-path", N_("You found every dot! Now go straight between them."))
    UNREAD_WRITING = ("illegible", N_("I can't read that yet. Write it slowly, one letter at a time."))
    WRITE_EVERY_LETTER = ("illegible", N_("Write slowly, so that I can read every letter."))
    UNCLEAR_LETTER = ("illegible", N_("A little practice will make this letter clearer."))
    ADDED_LETTER = ("added-letter", N_("You don't need this letter."))
    WRITE_BIGGER = ("too-small", N_("Make your letters bigger, to fill the lines."))
    WRITE_SMALLER = ("too-large", N_("Make your letters smaller, to fit the lines."))
    UNEVEN_SIZE = ("uneven-size", N_("Make this letter match the others in size."))
    CROWDED_WORDS = ("spacing", N_("Leave a bigger space between these words."))
    SPREAD_LETTERS = ("spacing", N_("Keep the letters of a word closer together."))
    WRITTEN_WITH_A_PEEK = ("", N_("Well written! Next time, try it without a peek."))
    WELL_TRACED = ("", N_("Beautiful! You stayed right on the line."))
    RIGHT_SHAPE = ("", N_("Beautiful! That is just the right shape."))
    WELL_RECALLED = ("", N_("Wonderful! You drew it all by yourself."))
    WELL_WRITTEN = ("", N_("Wonderful! You wrote it all by yourself."))
    NEARLY_NEAT = ("", N_("Good writing! A little neater, and it gets three stars."))
    WITH_A_LOOK = ("", N_("Well drawn! Next time, try it without a look first."))
    CUT_SHORT = ("interrupted", N_("This drawing was not finished."))

    def worded(self, letters: Mapping[str, str]) -> str:
        return _(self.value[1], **letters)

    def advice(self, at: complex | None = None, way: Iterable[complex] = (), **letters: str) -> Advice:
        return Advice(
            code=self.value[0],
            sentence=self.worded(letters),
            at=None if at is None else _pair(at),
            way=tuple(map(_pair, way)),
            saying=self.name,
            letters=tuple(letters.items()),
        )


def _pair(point: complex) -> tuple[float, float]:
    return float(point.real), float(point.imag)
