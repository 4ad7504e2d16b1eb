"""What a program sends. An unknown field is refused, so that a typing slip loses no figure."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, StrictBool, StrictInt, WithJsonSchema

from incidents.terms import Mode

# The catalogue checks the values, and its errors name the key.
GivenFacts = Annotated[
    dict[str, Any], WithJsonSchema({"type": "object", "x-schema": "FactChanges"})
]


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Statement(Body):
    facts: GivenFacts = Field({}, description="Stated facts by catalogue key; null clears one.")
    suspected_facts: GivenFacts = Field({}, description="Facts that are only feared (おそれ).")
    text: str = Field("", description="Japanese as typed in chat. An ambiguity is refused.")
    municipality: str | None = Field(
        None, description="The 団体コード of the place, for a department that covers several."
    )


class FirstReport(Statement):
    mode: Mode = Field(description="Required. Only `live` reaches real addresses.")
    kind: Literal["first", "final"] = Field(
        "first", description="`final` if the first report is also the last."
    )


class NextReport(Statement):
    kind: Literal["update", "correction", "final", "withdrawal"] = "update"
    reason: str = Field("", description="Required for a correction or a withdrawal.")
    seen_version: StrictInt | None = Field(
        None,
        ge=1,
        description="The incident's `version` as last read. If facts were stated or a report "
        "was filed since, the answer is 409. Deliveries and reminders are no conflict.",
    )
    include_draft: StrictBool = Field(
        False,
        description="Also file what officers have typed but not sent. Needs `seen_version`.",
    )


class Acknowledgement(Body):
    report: StrictInt | None = Field(
        default=None, ge=1, description="By default the desk's latest."
    )
    name: str = Field(default="", description="Who read it; by default the token's user.")
