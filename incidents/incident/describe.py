"""An incident in a few words, for lists, mail subjects and notices."""

from incidents.catalogue import CATALOGUE
from incidents.facts import Facts, shown
from incidents.terms import Form

_KIND_KEY = {
    Form.FIRE: "fire_type",
    Form.ACCIDENT: "accident_class",
    Form.RESCUE: "rescue_type",
    Form.DISASTER: "disaster_type",
    Form.DAMAGE: "disaster_type",
}
_PLAIN_KIND = {Form.FIRE: "火災", Form.ACCIDENT: "特定の事故", Form.RESCUE: "救急・救助事故"}
_CASUALTIES = ("dead", "cardiac_arrest", "missing", "left_behind", "injured")


def kind_label(form: Form | None, facts: Facts) -> str:
    """Such as 建物火災(ホテル) or 地震(震度5強)."""
    if form is None:
        return "種別未確認"
    key = _KIND_KEY[form]
    kind = CATALOGUE[key].choices.get(facts.text(key) or "")
    if form is Form.FIRE:
        use = CATALOGUE["building_use"].choices.get(facts.text("building_use") or "")
        fire = "火災" if kind in (None, "その他") else f"{kind}火災"
        return fire if use in (None, "その他") else f"{fire}({use})"
    if form in _PLAIN_KIND:
        return kind or _PLAIN_KIND[form]
    name = one_line(facts.text("disaster_name") or kind or "災害", 30)
    intensity = facts.text("intensity")
    return f"{name}(震度{intensity})" if intensity else name


def title(form: Form | None, facts: Facts) -> str:
    return f"{kind_label(form, facts)} {one_line(facts.text('place') or '', 30)}".strip()


def casualties(facts: Facts) -> str:
    """Such as 死者2人 負傷者5人. Zero and unknown counts are left out."""
    counted = (key for key in _CASUALTIES if facts.number(key))
    return " ".join(CATALOGUE[key].label + shown(key, facts[key]) for key in counted)


def one_line(text: str, limit: int) -> str:
    line = " ".join(text.split())
    return line if len(line) <= limit else line[: limit - 1] + "…"
