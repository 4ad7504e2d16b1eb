"""One result of `sokuho doctor`."""

from dataclasses import dataclass

from incidents.terms import Term


class Verdict(Term):
    OK = "ok", "正常"
    WARNING = "warning", "注意"
    FAILURE = "failure", "異常"


@dataclass(frozen=True)
class Finding:
    check: str
    verdict: Verdict
    detail: str
