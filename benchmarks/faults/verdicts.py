"""What a check found."""

from collections.abc import Iterable
from dataclasses import dataclass, field

_MOST_SHOWN = 5


@dataclass
class Verdicts:
    """One trial's checks. A check passes when it has no violations."""

    trial: str
    notes: list[str] = field(default_factory=list)
    violations: dict[str, list[str]] = field(default_factory=dict)

    def check(self, claim: str, violations: Iterable[str]) -> None:
        self.violations[claim] = list(violations)

    @property
    def failed(self) -> int:
        return sum(map(bool, self.violations.values()))

    @property
    def passed(self) -> int:
        return len(self.violations) - self.failed

    def __str__(self) -> str:
        lines = [self.trial, *(f"        {note}" for note in self.notes)]
        for claim, found in self.violations.items():
            lines.append(f"  FAIL  {claim} ({len(found)})" if found else f"  ok    {claim}")
            lines += [f"          {violation}" for violation in found[:_MOST_SHOWN]]
        return "\n".join(lines)
