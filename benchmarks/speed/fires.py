"""The burst's reports: a different house fire in every municipality."""

from datetime import timedelta
from typing import TYPE_CHECKING, Any, TypedDict

from incidents.times import iso, system_clock

if TYPE_CHECKING:
    # The plain script reads this module, and must not carry Sokuho's libraries in its memory.
    from benchmarks.rig.nation import Nation


class Fire(TypedDict):
    municipality: str
    municipality_name: str
    prefecture_name: str
    desks: list[str]
    """The prefecture's address, then FDMA's."""
    facts: dict[str, Any]


def fires_in(nation: "Nation") -> list[Fire]:
    """Each meets the criteria but is no 直接即報, so it reaches FDMA by being forwarded."""
    now = system_clock()
    return [
        Fire(
            municipality=town.id,
            municipality_name=town.name,
            prefecture_name=nation.prefectures[town.parent].name,
            desks=[*nation.prefectures[town.parent].email, *nation.fdma.email],
            facts={
                "fire_type": "building",
                "building_use": "dwelling",
                "place": f"{town.name}中央{number % 9 + 1}丁目{number % 31 + 1}番",
                "occurred_at": iso(now - timedelta(minutes=20 + number % 7)),
                "aware_at": iso(now - timedelta(minutes=10 + number % 7)),
                "dead": 3 + number % 2,
                "injured": number % 5,
                "structure": "木造",
                "burned_floor_m2": 60 + number % 200,
                "brigade_vehicles": 4 + number % 6,
                "brigade_people": 15 + number % 20,
                "summary": f"1階から出火し、隣の{number % 3 + 1}棟へ延焼中。住民は公民館へ避難。",
            },
        )
        for number, town in enumerate(nation.municipalities)
    ]
