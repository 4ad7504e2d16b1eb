"""What the prefecture's and FDMA's desks ask of the officer."""

from incidents.incident.draft_events import IncidentEvent
from incidents.incident.state import Incident, Question
from incidents.streams import Entry
from incidents.terms import Form


class QuestionAsked(IncidentEvent):
    topic = "incident.question_asked"

    number: int
    text: str

    def change(self, state: Incident, entry: Entry) -> None:
        state.questions.append(Question(self.number, self.text, entry.stamp))


class QuestionAnswered(IncidentEvent):
    topic = "incident.question_answered"

    number: int
    text: str

    def change(self, state: Incident, entry: Entry) -> None:
        state.questions[self.number - 1].answer = self.text


class DirectReportsRequested(IncidentEvent):
    topic = "incident.direct_reports_requested"

    def change(self, state: Incident, entry: Entry) -> None:
        state.direct_requested = True


class FormRequested(IncidentEvent):
    topic = "incident.form_requested"

    form: Form
    note: str
    owed_by: tuple[str, ...]
    """The incidents that must now be filed on that form: this one, or related ones."""

    def change(self, state: Incident, entry: Entry) -> None:
        state.forms_asked_for.add(self.form)
        if state.id in self.owed_by:
            state.form_requested = self.form
