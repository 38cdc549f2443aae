"""Setting lessons and courses for a class or a learner."""

from functools import partial

from pygame import FRect

from trainer.library import Course
from trainer.progress import Assignment, Learner, SchoolClass
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.theme import BODY, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.page import views
from trainer.ui.teacher.class_data import ClassData
from trainer.ui.teacher.widgets import Chooser, Option, dropdown, options, panel, remark

Who = Learner | SchoolClass


class AssignPanel:
    def __init__(self, class_data: ClassData) -> None:
        self._class_data, self._app = class_data, class_data.app
        self._course = ""
        self._who_id = ""
        self._reading = 0  # the register's, when the assignments were last read
        self._instead = ""  # what to say in place of an empty list
        self._own: list[Assignment] = []
        self._from_class: list[Assignment] = []
        self._lesson_scroll, self._list_scroll = Scroll(), Scroll()

    def draw(self, ui: Ui, rect: FRect, who: Who, headroom: float = 0) -> None:
        """`headroom` is left free above the list of what is set."""
        if who.id != self._who_id:
            self._who_id, self._own, self._from_class, self._instead = who.id, [], [], ""
            self._read(who)
        elif self._reading != self._class_data.readings:
            self._read(who)
        courses = self._class_data.catalogue.courses()
        main, side = columns(rect, None, 380, gap=18)
        if courses:
            self._draw_course(
                ui, main, who, next((one for one in courses if one.title == self._course), courses[0])
            )
        self._draw_assigned(
            ui, FRect(side.left, side.top + headroom, side.width, side.height - headroom), who
        )

    def _read(self, who: Who) -> None:
        people, self._reading = self._class_data.store.people, self._class_data.readings

        def read() -> tuple[list[Assignment], list[Assignment]]:
            return people.assigned_to(who), people.assignments(who.id) if isinstance(who, Learner) else []

        def loaded(found: tuple[list[Assignment], list[Assignment]]) -> None:
            if who.id == self._who_id:
                self._own, self._from_class = found[0], [one for one in found[1] if one not in found[0]]
                self._instead = "Nothing yet. Press a lesson to assign it."

        def failed(error: Exception) -> None:
            self._instead = self._app.explain(error)

        self._class_data.run(read, loaded, failed)

    def _toggle(self, who: Who, work: Assignment) -> None:
        people = self._class_data.store.people
        self._class_data.run(
            partial(people.unassign, who, work) if work in self._own else partial(people.assign, who, [work])
        )
        self._read(who)

    def _choose_course(self, current: str) -> None:
        def chosen(title: str) -> None:
            self._course, self._lesson_scroll.offset = title, 0

        choices = options({course.title: course.title for course in self._class_data.catalogue.courses()})
        self._app.push(Chooser(self._app, "Which course?", choices, chosen, lambda title: title == current))

    def _draw_course(self, ui: Ui, rect: FRect, who: Who, course: Course) -> None:
        bar, grid = rows(rect, TARGET, None, gap=18)
        which, _, whole = columns(bar, 340, None, 380)
        dropdown(ui, which, "Which course", course.title, partial(self._choose_course, course.title))
        everything = Assignment(course=course.title)
        ui.switch(
            whole, "Assign the whole course", everything in self._own, lambda _: self._toggle(who, everything)
        )
        for index, place in ui.grid(grid, self._lesson_scroll, len(course.lessons), 150, least_width=148):
            lesson = course.lessons[index]
            work = Assignment(lesson.id)
            chosen = work in self._own
            face = ui.tile(
                place, lesson.title, partial(self._toggle, who, work), key=lesson.id, selected=chosen
            )
            picture, title = rows(inset(face, 10, 8), None, 30, gap=2)
            views.thumbnail(ui, picture, lesson)
            ui.text(lesson.title, title, SMALL, bold=True, align="centre")
            if chosen:
                ui.circle(corner := (face.right - 22, face.top + 22), 14, ui.theme.accent)
                ui.icon("check", corner, 17, ui.theme.on_accent)

    def _draw_assigned(self, ui: Ui, rect: FRect, who: Who) -> None:
        about, listing = rows(panel(ui, rect, "Assigned", "flag"), 58, None)
        remark(ui, about, "The Continue button leads to these first, in this order, until they are mastered.")
        everything, catalogue = self._own + self._from_class, self._class_data.catalogue
        if not everything:
            ui.text(self._instead, listing, BODY - 1, align="centre", lines=8)
        for index, place in ui.grid(listing, self._list_scroll, len(everything), 56, gap=6):
            work = everything[index]
            words, remove = columns(place, None, 56)
            known = work.lesson_id is not None and work.lesson_id in catalogue
            lesson = catalogue.get(work.lesson_id or "") if known else None
            name = lesson.title if lesson else work.course or work.lesson_id or ""
            detail = (
                lesson.course if lesson else "Whole course" if work.course else "No longer in the library"
            )
            title, kind = rows(words, 30, None, gap=0)
            ui.text(name, title, BODY - 1, bold=True)
            ui.text(detail + " · set for the class" * (work not in self._own), kind, SMALL, ui.theme.soft_ink)
            if work in self._own:
                ui.button(
                    remove,
                    f"Remove {name}",
                    partial(self._toggle, who, work),
                    icon="close",
                    labelled="hidden",
                    style="quiet",
                )


class AssignPage:
    """The panel, with a choice of whom it is for."""

    def __init__(self, class_data: ClassData) -> None:
        self._class_data, self._panel = class_data, AssignPanel(class_data)
        self._chosen_id = ""

    def _choices(self) -> list[Option[Who]]:
        class_data = self._class_data
        choices: list[Option[Who]] = [Option(one, one.name, "the whole class") for one in class_data.classes]
        return choices + [Option(one, one.label, one.class_name) for one in class_data.members(None)]

    def draw(self, ui: Ui, rect: FRect) -> None:
        choices, app = self._choices(), self._class_data.app
        if not choices:
            ui.empty(
                rect, "flag", "Nobody to assign lessons to", "Add a class or a learner under Learners first."
            )
            return
        looked_at = self._class_data.school_class
        wanted = self._chosen_id or (looked_at.id if looked_at else "")
        current = next((choice for choice in choices if choice.value.id == wanted), choices[0])

        def chosen(who: Who) -> None:
            self._chosen_id = who.id

        def choose() -> None:
            app.push(Chooser(app, "Assign to whom?", choices, chosen, lambda who: who == current.value))

        dropdown(
            ui, FRect(rect.right - 380, rect.top, 380, TARGET), "For whom", f"For {current.label}", choose
        )
        self._panel.draw(ui, rect, current.value, headroom=TARGET + 18)
