"""The one catalogue of facts. Validation, prompts, forms, the API and exports all read it."""

from incidents.catalogue import accident, common, damage, disaster, fire, rescue
from incidents.catalogue.spec import FactSpec, FactType
from incidents.errors import InvalidInput
from incidents.terms import Form

__all__ = ["CATALOGUE", "FactSpec", "FactType", "facts_of", "spec_of"]

CATALOGUE: dict[str, FactSpec] = {
    spec.key: spec
    for group in (common, fire, accident, rescue, disaster, damage)
    for spec in group.FACTS
}


def spec_of(key: str) -> FactSpec:
    try:
        return CATALOGUE[key]
    except KeyError:
        raise InvalidInput(f"「{key[:40]}」という項目はありません。") from None


def facts_of(form: Form) -> list[FactSpec]:
    return [spec for spec in CATALOGUE.values() if form in spec.forms]
