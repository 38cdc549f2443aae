"""Finding lessons by what is typed, in the learner's library and in the studio."""

from trainer.library import Lesson
from trainer.library.wording import course_title, title_of
from trainer.progress.names import folded


def search(lessons: list[Lesson], query: str) -> list[Lesson]:
    """The lessons whose title, text or course, as shown, has every word. The closest come first."""
    wanted = folded(query)

    def matches(lesson: Lesson) -> bool:
        about = folded(f"{title_of(lesson)} {lesson.text} {course_title(lesson.course)}")
        return all(word in about for word in wanted.split())

    def rank(lesson: Lesson) -> int:
        title = folded(title_of(lesson))
        if wanted == title or (wanted == folded(lesson.text) and wanted in title):
            return 0
        if wanted == folded(lesson.text):
            return 1
        return 2 if wanted in title else 3

    return sorted(filter(matches, lessons), key=rank)
