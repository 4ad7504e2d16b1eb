"""Which filed report answers which duty.

Reports that are entirely right are paired first, so that an imperfect report is never blamed on
one inject while it is the right answer to another.
"""

from dataclasses import dataclass

from projections.drills.duties import Duty
from projections.drills.filed import Filed


@dataclass(frozen=True)
class Answer:
    filed: Filed
    wrong: tuple[str, ...]
    """The expected figures that it lacks or misstates."""
    made_good: Filed | None = None


class Matching:
    def __init__(self, duties: list[Duty], filed: list[Filed]) -> None:
        self._duties = duties
        self._filed = [one for one in filed if not one.withdrawal]
        self._taken: set[Filed] = set()

    def answers(self) -> dict[Duty, Answer]:
        right: dict[Duty, Filed] = {}
        # A duty with no figures would take any report, so it chooses last.
        for duty in sorted(self._duties, key=lambda duty: not duty.expected.figures):
            if found := next((f for f in self._after(duty) if self._is_right(duty, f)), None):
                right[duty] = found
                self._taken.add(found)
        answers = {duty: self._first_attempt(duty, found) for duty, found in right.items()}
        for any_form in (False, True):
            for duty in self._duties:
                if duty not in answers and (found := self._nearest(duty, any_form)):
                    answers[duty] = Answer(found, self._wrong(duty, found))
                    self._taken.add(found)
        return answers

    def _after(self, duty: Duty) -> list[Filed]:
        return [f for f in self._filed if duty.org in f.senders and f.at >= duty.given_at]

    def _is_right(self, duty: Duty, filed: Filed) -> bool:
        expected = duty.expected
        if expected.form not in (None, filed.form) or self._wrong(duty, filed):
            return False
        if duty.cumulative:
            return True
        if expected.figures:
            # Another fire's 続報 may happen to repeat the same figures.
            news = not filed.changed.isdisjoint(expected.figures)
            return expected.follow_up or (news and not (filed.first and filed in self._taken))
        another = not filed.first and any(f.thread == filed.thread for f in self._taken)
        return filed not in self._taken and (expected.follow_up or not expected.form or not another)

    def _wrong(self, duty: Duty, filed: Filed) -> tuple[str, ...]:
        """A figure that a later inject has since replaced may be reported as either."""
        later = [d for d in self._same_story(duty, filed) if d.given_at > duty.given_at]
        return tuple(
            key
            for key in duty.expected.figures
            if not any(_agree(one, filed, key) for one in (duty, *later))
        )

    def _same_story(self, duty: Duty, filed: Filed) -> list[Duty]:
        return [
            other
            for other in self._duties
            if (other.org, other.expected.form) == (duty.org, duty.expected.form)
            and other.given_at <= filed.at
            and (other.cumulative or other.expected.follow_up or other.given_at < duty.given_at)
        ]

    def _misstates(self, duty: Duty, filed: Filed) -> bool:
        """It gave a new figure that no inject had given, rather than merely an old one or none."""
        story = self._same_story(duty, filed)
        return any(
            key in filed.changed
            and key in filed.facts
            and not any(_agree(other, filed, key) for other in story)
            for key in self._wrong(duty, filed)
        )

    def _first_attempt(self, duty: Duty, right: Filed) -> Answer:
        """A wrong figure counts even once corrected; a blank only if filled in too late."""
        after = self._after(duty)
        earlier = [f for f in after[: after.index(right)] if f.thread == right.thread]
        free = [f for f in earlier if f not in self._taken]
        attempt = next((f for f in earlier if self._misstates(duty, f)), None)
        if attempt is None and right.at > duty.due_at:
            attempt = next((f for f in reversed(free) if f.at <= duty.due_at), None)
        if attempt is None:
            return Answer(right, ())
        self._taken.add(attempt)
        return Answer(attempt, self._wrong(duty, attempt), made_good=right)

    def _nearest(self, duty: Duty, any_form: bool) -> Filed | None:
        figures = duty.expected.figures

        def is_about_it(filed: Filed) -> bool:
            news = not filed.changed.isdisjoint(figures)
            if any_form:
                agrees = any(_agree(duty, filed, key) for key in filed.changed & set(figures))
                return filed not in self._taken and (filed.first or agrees)
            if duty.expected.form not in (None, filed.form):
                return False
            if filed in self._taken:
                return duty.cumulative and filed.at <= duty.due_at and self._misstates(duty, filed)
            return filed.first or news or duty.cumulative or duty.expected.follow_up

        def distance(filed: Filed) -> tuple[bool, bool, int]:
            silent = filed.changed.isdisjoint(figures)
            return silent, filed.at > duty.due_at, len(self._wrong(duty, filed))

        return min(filter(is_about_it, self._after(duty)), key=distance, default=None)


def _agree(duty: Duty, filed: Filed, key: str) -> bool:
    figures = duty.expected.figures
    return key in figures and filed.facts.value(key) == figures.value(key)
