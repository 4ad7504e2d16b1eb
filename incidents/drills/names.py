"""Which organisation a script's name stands for. A name that is in doubt stands for none."""

import re
import unicodedata
from collections.abc import Iterable

from incidents.directory.state import Organisation
from incidents.terms import OrgKind

# An office within the organisation: 県庁, 災害対策本部, 通信指令課.
_OFFICE = re.compile(
    r"(庁|役所|役場)?(災害対策本部|災対本部|災害警戒本部|消防応援活動調整本部)?"
    r"(.{1,20}(課|室|班|係|担当|センター)|当直)?"
)
# Other bodies that bear a place's name: 岩手県警本部 is not 岩手県.
_OTHER_BODY = re.compile(
    r"警察|^警|消防本部|消防局|消防署|消防団|消防組合|病院|医療|^立|気象|自衛隊|協会|医師会"
)
_ANY_PREFECTURE = re.compile(r"(受援|被災)?(都道府県|県)")
_JOINED = re.compile(r"[・\s]+")


class Names:
    def __init__(self, organisations: Iterable[Organisation]) -> None:
        self._by_id = {org.id: org for org in organisations}
        self._by_name: dict[str, list[Organisation]] = {}
        for org in self._by_id.values():
            self._by_name.setdefault(fold(org.name), []).append(org)
            if parent := self._by_id.get(org.parent):
                self._by_name.setdefault(fold(parent.name + org.name), []).append(org)
        self._prefectures = [o for o in self._by_id.values() if o.kind is OrgKind.PREFECTURE]

    def match(self, name: str) -> tuple[str, ...]:
        """Empty unless it is certain. 「A市・B町」 stands for both."""
        if org := self._one(name):
            return (org.id,)
        found = [self._one(part) for part in _JOINED.split(name) if part]
        return tuple(org.id for org in found if org) if all(found) else ()

    def _one(self, name: str) -> Organisation | None:
        if org := self._by_id.get(name) or self._by_id.get(name.zfill(6)):
            return org
        folded = fold(name)
        for length in range(len(folded), 0, -1):
            head, office = folded[:length], folded[length:]
            generic = self._prefectures if _ANY_PREFECTURE.fullmatch(head) else None
            if found := self._by_name.get(head, generic):
                within = _OFFICE.fullmatch(office) and not _OTHER_BODY.search(office)
                return found[0] if within and len(found) == 1 else None
        return None


def fold(name: str) -> str:
    return re.sub(r"[\s()]", "", unicodedata.normalize("NFKC", name)).replace("ヶ", "ケ")
