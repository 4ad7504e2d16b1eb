import io
from concurrent.futures import ThreadPoolExecutor

import pdfplumber
import pytest

from tests.support.world import HOTEL_FIRE, HOUSE_FIRE, IWATE, NODA
from web.api import examples
from web.api.responses import FiledIncident

INCIDENTS = "/api/v1/incidents"


@pytest.fixture
def sato(console):
    return console.api("sato")


def first(client, facts=HOUSE_FIRE, key=None, **body):
    headers = {"Idempotency-Key": key} if key else {}
    return client.post(INCIDENTS, json={"mode": "live", "facts": facts, **body}, headers=headers)


def amend(client, incident_id, **body):
    return client.post(f"{INCIDENTS}/{incident_id}/reports", json=body)


def test_one_request_opens_files_and_routes(sato, world):
    answer = first(sato, HOTEL_FIRE, suspected_facts={"missing": 1}, municipality=NODA)
    incident = answer.json()
    FiledIncident.model_validate(incident, extra="forbid")
    assert (answer.status_code, incident["municipality"]) == (201, NODA)
    assert world.routes(incident["id"]) == [(1, IWATE, "prefecture"), (1, "fdma", "direct")]
    (report,) = incident["reports"]
    assert (report["channel"], report["suspected_facts"]) == ("api", {"missing": 1})
    assert "覚知" in incident.pop("warnings")[0]
    assert sato.get(answer.headers["location"]).json() == incident
    with pdfplumber.open(
        io.BytesIO(sato.get(f"{INCIDENTS}/{incident['id']}/reports/1.pdf").content)
    ) as pdf:
        assert incident["id"] in pdf.pages[0].extract_text()


def test_what_is_wrong_or_in_doubt_is_named_and_nothing_is_recorded(sato):
    live = {"mode": "live"}
    for body, named in [
        ({"facts": HOUSE_FIRE}, "mode"),
        ({**live, "fact": HOUSE_FIRE}, "fact"),
        ({**live, "facts": {**HOUSE_FIRE, "deaths": 1}}, "facts.deaths"),
        ({**live, "facts": {**HOUSE_FIRE, "deaths": None}}, "facts.deaths"),
        ({**live, "facts": {**HOUSE_FIRE, "dead": "3"}}, "facts.dead"),
        ({**live, "facts": {**HOUSE_FIRE, "dead": -1, "minor": 1.5}}, "facts.minor"),
        ({**live, "facts": {**HOUSE_FIRE, "aware_at": "昨日"}}, "facts.aware_at"),
        ({**live, "facts": {**HOUSE_FIRE, "aware_at": "2026-03-10T23:40:00Z"}}, "未来"),
        ({**live, "facts": HOUSE_FIRE, "suspected_facts": {"dead": 4}}, "suspected_facts.dead"),
        ({**live, "facts": {**HOUSE_FIRE, "injured": 1, "minor": 3}}, "内訳の合計"),
        ({**live, "facts": HOUSE_FIRE, "text": "死者2名"}, "(dead)"),
        ({**live, "text": "地震 震度5"}, "震度5"),
        ({**live, "facts": HOUSE_FIRE, "municipality": "999999"}, "municipality"),
        ({**live, "facts": HOUSE_FIRE, "municipality": "041009"}, "管内"),
        ({**live, "text": "訓練　ホテルで火災"}, "mode"),
        ({**live, "facts": {**HOUSE_FIRE, "summary": "（ﾃｽﾄ）火災"}}, "mode"),
        (live, "様式"),
    ]:
        answer = sato.post(INCIDENTS, json=body)
        assert (answer.status_code, named in answer.json()["detail"]) == (422, True), answer.text
    assert sato.get(INCIDENTS).json() == []


def test_a_real_accident_at_a_drill_is_filed_and_a_fact_off_the_form_is_pointed_out(sato):
    answer = first(
        sato, {**HOUSE_FIRE, "place": "訓練場", "homes_flooded_above": 0}, text="訓練中に出火"
    )
    assert answer.status_code == 201
    assert any("homes_flooded_above" in warning for warning in answer.json()["warnings"])
    assert first(sato, mode="drill", text="【訓練】").json()["mode"] == "drill"


def test_malformed_json_is_refused_cleanly(sato):
    for content in [
        '{"mode": "live", "facts": {"dead": NaN}}',
        '{"mode": "live", "facts": {"\\ud800": 1}}',
        '{"mode": "live", "municipality": "\\ud800"}',
        '{"mode": "live", "facts": {"dead": ' + "[" * 100_000,
        '{"mode": "live", "facts": {"dead": 1' + "0" * 5000 + "}}",
        "",
    ]:
        answer = sato.post(INCIDENTS, content=content, headers={"content-type": "application/json"})
        assert answer.status_code in (400, 422), content[:50]
        assert answer.json()["detail"]


def test_the_documents_examples_work_in_order(sato):
    opened = [sato.post(INCIDENTS, json=e["value"]).json() for e in examples.FIRST_REPORTS.values()]
    assert (opened[1]["direct"], opened[1]["facts"]["injured"]) == (True, 2)
    for example in examples.NEXT_REPORTS.values():
        incident = amend(sato, opened[0]["id"], **example["value"]).json()
    reports = incident["reports"]
    assert [r["kind"] for r in reports] == ["first", "update", "correction", "final", "withdrawal"]
    assert [r["facts"]["dead"] for r in reports] == [3, 3, 2, 2, 2]
    assert [r["suspected_facts"] for r in reports[:2]] == [{"missing": 1}, {}]
    assert amend(sato, incident["id"], facts={"dead": 1}).status_code == 409


def test_a_refused_amendment_leaves_no_draft_behind(sato):
    before = first(sato).json()
    assert amend(sato, before["id"], kind="correction", facts={"dead": 1}).status_code == 422
    assert amend(sato, before["id"], facts={"dead": 3}).status_code == 409
    refused = amend(sato, before["id"], kind="withdrawal", reason="誤報", facts={"dead": 1})
    assert refused.status_code == 422
    assert sato.get(f"{INCIDENTS}/{before['id']}").json()["version"] == before["version"]


def test_a_seen_version_conflicts_with_new_facts_but_not_with_deliveries(sato, world):
    seen = first(sato).json()
    world.accept_all(seen["id"])
    for dead, status in ((4, 201), (5, 409)):
        answer = amend(sato, seen["id"], facts={"dead": dead}, seen_version=seen["version"])
        assert answer.status_code == status


def test_an_officers_unsent_draft_goes_out_only_when_asked_for(sato, world):
    incident_id = first(sato).json()["id"]
    version = world.state(incident_id, user="suzuki", dead=30).version
    refused = amend(sato, incident_id, facts={"injured": 1}, seen_version=version)
    assert (refused.status_code, "dead" in refused.text) == (409, True)
    assert amend(sato, world.draft(), facts={"injured": 1}).status_code == 409
    assert amend(sato, incident_id, include_draft=True).status_code == 422
    filed = amend(sato, incident_id, include_draft=True, seen_version=version).json()
    assert filed["reports"][-1]["facts"]["dead"] == 30


def test_a_repeated_key_gets_the_first_answer_however_many_arrive_at_once(console, sato, world):
    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(lambda _: first(sato, key="k-1"), range(8)))
    assert {(a.status_code, a.content) for a in answers} == {(201, answers[0].content)}
    assert sum("idempotent-replayed" in a.headers for a in answers) == 7
    world.accept_all(answers[0].json()["id"])
    assert first(sato, dict(reversed(HOUSE_FIRE.items())), "k-1").content == answers[0].content
    assert first(sato, HOTEL_FIRE, "k-1").status_code == 422
    assert len(sato.get(INCIDENTS).json()) == 1
    assert first(console.api("suzuki"), key="k-1").json()["id"] != answers[0].json()["id"]


def test_a_key_is_not_spent_by_a_refusal_and_is_forgotten_after_a_week(sato, clock):
    assert first(sato, {}, "k").status_code == 422
    assert first(sato, key="k").status_code == 201
    clock.advance(days=7, seconds=1)
    assert first(sato, HOTEL_FIRE, "k").status_code == 201
    assert first(sato, key="k" * 256).status_code == 422


def test_only_the_reporting_organisation_amends_and_only_a_desk_acknowledges(console, sato):
    incident_id = first(sato).json()["id"]
    assert amend(console.api("sendai"), incident_id, facts={"dead": 4}).status_code == 404
    assert amend(console.api("iwate-desk"), incident_id, facts={"dead": 4}).status_code == 403
    path = f"{INCIDENTS}/{incident_id}/acknowledgements"
    assert sato.post(path).status_code == 403
    for name in ("見本 花子", "別の人"):
        answer = console.api("iwate-desk").post(path, json={"name": name}).json()
        delivery = answer["reports"][0]["deliveries"][0]
        assert (delivery["status"], delivery["received_by"]) == ("acknowledged", "見本 花子")
