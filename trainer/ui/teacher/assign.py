"""Setting lessons and courses for a class or a learner."""

from collections.abc import Iterable
from functools import partial

from pygame import FRect

from trainer.language import _
from trainer.library import Catalogue, Course, course_id
from trainer.library.versions import family_of
from trainer.library.wording import course_title, title_of
from trainer.progress import Assignment, Learner, SchoolClass
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.theme import BODY, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.page import views
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.dialogs import Chooser, Option, options
from trainer.ui.teacher.widgets import dropdown, panel, remark

Who = Learner | SchoolClass

_SIDE_WIDTH = 380
_GAP = 18


def _by_id(work: Assignment) -> Assignment:
    """Older assignments name a course by its English title."""
    return Assignment(course=course_id(work.course)) if work.course else work


def _distinct(stored: Iterable[Assignment]) -> list[Assignment]:
    return list(dict.fromkeys(map(_by_id, stored)))


class AssignPanel:
    def __init__(self, class_data: ClassData) -> None:
        self._class_data = class_data
        self._app = class_data.app
        self._catalogue = Catalogue()  # in the handwriting of whoever the work is for
        self._course_id = ""
        self._who_id = ""
        self._read_at = 0  # `class_data.readings` when the assignments were last read
        self._why_empty = ""
        self._own: list[Assignment] = []
        self._from_class: list[Assignment] = []
        self._lesson_scroll = Scroll()
        self._list_scroll = Scroll()

    def draw(self, ui: Ui, rect: FRect, who: Who, headroom: float = 0) -> None:
        """`headroom` is left free above the list of what is set."""
        if who.id != self._who_id:
            self._who_id = who.id
            self._own, self._from_class = [], []
            self._why_empty = ""
            self._read(who)
        elif self._read_at != self._class_data.readings:
            self._read(who)
        self._catalogue = self._class_data.teaching.catalogue_for(who)
        main, side = columns(rect, None, _SIDE_WIDTH, gap=_GAP)
        if courses := self._catalogue.courses():
            course = next((one for one in courses if one.id == self._course_id), courses[0])
            self._draw_course(ui, main, who, course)
        _above, listing = rows(side, headroom, None, gap=0)
        self._draw_assigned(ui, listing, who)

    def _read(self, who: Who) -> None:
        people = self._class_data.store.people
        self._read_at = self._class_data.readings

        def read() -> tuple[list[Assignment], list[Assignment]]:
            own = _distinct(people.assigned_to(who))
            with_class = _distinct(people.assignments(who.id)) if isinstance(who, Learner) else []
            return own, [one for one in with_class if one not in own]

        def loaded(found: tuple[list[Assignment], list[Assignment]]) -> None:
            if who.id == self._who_id:
                self._own, self._from_class = found
                self._why_empty = _("Nothing yet. Press a lesson to assign it.")

        def failed(error: Exception) -> None:
            self._why_empty = self._app.explain(error)

        self._class_data.run(read, loaded, failed)

    def _toggle(self, who: Who, work: Assignment) -> None:
        people = self._class_data.store.people

        def remove() -> None:
            for stored in people.assigned_to(who):
                if _by_id(stored) == work:
                    people.unassign(who, stored)

        self._class_data.run(remove if work in self._own else partial(people.assign, who, [work]))
        self._read(who)

    def _choose_course(self, current: Course) -> None:
        def chosen(course: str) -> None:
            self._course_id = course
            self._lesson_scroll.offset = 0

        choices = options({one.id: course_title(one.id) for one in self._catalogue.courses()})
        self._app.push(Chooser(self._app, _("Which course?"), choices, chosen, lambda one: one == current.id))

    def _draw_course(self, ui: Ui, rect: FRect, who: Who, course: Course) -> None:
        bar, grid = rows(rect, TARGET, None, gap=_GAP)
        which, whole = columns(bar, None, 450)
        dropdown(ui, which, _("Which course"), course_title(course.id), partial(self._choose_course, course))
        everything = Assignment(course=course.id)
        ui.switch(
            whole,
            _("Assign the whole course"),
            everything in self._own,
            lambda _on: self._toggle(who, everything),
        )
        for index, place in ui.grid(grid, self._lesson_scroll, len(course.lessons), 160, least_width=148):
            lesson = course.lessons[index]
            work = Assignment(family_of(lesson.id))
            chosen = work in self._own
            toggle = partial(self._toggle, who, work)
            face = ui.tile(place, title_of(lesson), toggle, key=lesson.id, selected=chosen)
            picture, title = rows(inset(face, 10, 6), None, 46, gap=0)
            views.thumbnail(ui, picture, lesson)
            ui.text(title_of(lesson), title, SMALL, bold=True, align="centre", lines=2)
            if chosen:
                corner = (face.right - 22, face.top + 22)
                ui.circle(corner, 14, ui.theme.accent)
                ui.icon("check", corner, 17, ui.theme.on_accent)

    def _draw_assigned(self, ui: Ui, rect: FRect, who: Who) -> None:
        about, listing = rows(panel(ui, rect, _("Assigned"), "flag"), 72, None, gap=8)
        remark(
            ui, about, _("The Continue button leads to these first, in this order, until they are mastered.")
        )
        everything = self._own + self._from_class
        if not everything:
            ui.text(self._why_empty, listing, BODY - 1, align="centre", lines=8)
        for index, place in ui.grid(listing, self._list_scroll, len(everything), 70, gap=2):
            work = everything[index]
            name, kind = self._describe(work)
            if work in self._own:
                words, remove = columns(place, None, TARGET, gap=4)
                ui.button(
                    inset(remove, 0, 7),
                    _("Remove {title}", title=name),
                    partial(self._toggle, who, work),
                    icon="close",
                    labelled="hidden",
                    style="quiet",
                )
            else:
                words = place
                kind = " · ".join([kind, _("set for the class")])
            title, detail = rows(words, 30, None, gap=0)
            ui.text(name, title, BODY - 1, bold=True)
            ui.text(kind, detail, SMALL, ui.theme.soft_ink, lines=2, top=True)

    def _describe(self, work: Assignment) -> tuple[str, str]:
        """Its name, and the words that go under it."""
        catalogue = self._catalogue
        if work.lesson_id is None:
            return course_title(work.course or ""), _("Whole course")
        if work.lesson_id not in catalogue:
            return work.lesson_id, _("No longer in the library")
        lesson = catalogue.get(work.lesson_id)
        return title_of(lesson), course_title(course_id(lesson.course))


class AssignPage:
    """The panel, with a choice of whom it is for."""

    def __init__(self, class_data: ClassData) -> None:
        self._class_data = class_data
        self._panel = AssignPanel(class_data)
        self._chosen_id = ""

    def _choices(self) -> list[Option[Who]]:
        whole_class = _("the whole class")
        choices: list[Option[Who]] = [Option(one, one.name, whole_class) for one in self._class_data.classes]
        return choices + [Option(one, one.label, one.class_name) for one in self._class_data.members(None)]

    def draw(self, ui: Ui, rect: FRect) -> None:
        app = self._class_data.app
        choices = self._choices()
        if not choices:
            advice = _("Add a class or a learner under Learners first.")
            ui.empty(rect, "flag", _("Nobody to assign lessons to"), advice)
            return
        looked_at = self._class_data.school_class
        wanted = self._chosen_id or (looked_at.id if looked_at else "")
        current = next((choice for choice in choices if choice.value.id == wanted), choices[0])

        def chosen(who: Who) -> None:
            self._chosen_id = who.id

        def choose() -> None:
            app.push(Chooser(app, _("Assign to whom?"), choices, chosen, lambda who: who == current.value))

        corner = FRect(rect.right - _SIDE_WIDTH, rect.top, _SIDE_WIDTH, TARGET)
        dropdown(ui, corner, _("For whom"), _("For {name}", name=current.label), choose)
        self._panel.draw(ui, rect, current.value, headroom=TARGET + _GAP)
