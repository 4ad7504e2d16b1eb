"""The requests shown in the OpenAPI document. Tests send every one of them."""

from fastapi.openapi.models import Example

FIRST_REPORTS: dict[str, Example] = {
    "facts": {
        "summary": "A house fire, by catalogue key",
        "value": {
            "mode": "test",
            "facts": {
                "fire_type": "building",
                "building_use": "dwelling",
                "place": "見本町1-2-3",
                "aware_at": "2026-03-10T23:40:00+09:00",
                "dead": 3,
            },
            "suspected_facts": {"missing": 1},
        },
    },
    "text": {
        "summary": "As an officer would type it",
        "value": {"mode": "test", "text": "ホテルで火災 負傷者2名"},
    },
}

NEXT_REPORTS: dict[str, Example] = {
    "update": {
        "summary": "続報: new figures, and one that is no longer feared",
        "value": {"facts": {"injured": 2, "missing": None}},
    },
    "correction": {
        "summary": "訂正",
        "value": {"kind": "correction", "reason": "重複計上のため", "facts": {"dead": 2}},
    },
    "final": {
        "summary": "最終報",
        "value": {"kind": "final", "facts": {"burned_floor_m2": 120.5}},
    },
    "withdrawal": {"summary": "取消", "value": {"kind": "withdrawal", "reason": "誤報のため"}},
}
