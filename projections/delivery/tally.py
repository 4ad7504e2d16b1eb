"""What a run of the worker came to."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from incidents.incident.delivery import Outcome, Result


@dataclass
class Tally:
    attempts: Counter[Outcome] = field(default_factory=Counter)
    """Each attempt counts once, under the best outcome among its addresses."""
    set_aside: int = 0
    """Deliveries on whose incidents nothing could be recorded."""
    timers: int = 0

    def count(self, results: Sequence[Result]) -> None:
        if results:
            self.attempts[min((r.outcome for r in results), key=list(Outcome).index)] += 1

    def __str__(self) -> str:
        counts = {
            "送信": self.attempts[Outcome.ACCEPTED],
            "未送信(ファイルに保存)": self.attempts[Outcome.SAVED],
            "再送待ち": self.attempts[Outcome.DEFERRED],
            "到達不明": self.attempts[Outcome.UNKNOWN],
            "送信失敗": self.attempts[Outcome.REFUSED],
            "履歴の異常で送信不可": self.set_aside,
            "期限の処理": self.timers,
        }
        said = "、".join(f"{label} {count}件" for label, count in counts.items() if count)
        return said or "いま処理するものはありません。"
