import json

import pytest

from tests.support.world import HOUSE_FIRE, IWATE, MORIOKA, NODA


@pytest.fixture
def incident(cli, world):
    def run(*args, user="sato", fails=False):
        done = cli("incident", *args, "--user", user)
        assert (done.returncode != 0) == fails, done.stderr
        return done.stderr if fails else done.stdout

    return run


def opened(incident, text, *options, user="sato"):
    return json.loads(incident("open", text, "--json", *options, user=user))["id"]


def test_a_prefecture_files_its_own_report_to_fdma(world, incident):
    fire = opened(incident, "住宅火災 死者3名", "--municipality", NODA, user="iwate-desk")
    assert world.routes(fire) == []
    assert "第1報 消防庁" in incident("file", fire, user="iwate-desk")
    assert "死者: 4人" in incident("state", fire, "死者4名", user="iwate-desk")
    assert "理由" in incident("file", fire, "--kind", "correction", user="iwate-desk", fails=True)
    incident("file", fire, "--kind", "correction", "--reason", "誤り", user="iwate-desk")
    filings = [report.filing for report in world.incident(fire).reports]
    assert [(f.kind, f.facts.number("dead")) for f in filings] == [("first", 3), ("correction", 4)]
    assert filings[0].origin.municipality == NODA


def test_text_that_could_mean_two_things_records_nothing(incident, cli):
    assert "弱と強" in incident("open", "地震 震度5 死者1名", fails=True)
    assert json.loads(cli("incidents", "--json").stdout) == []


def test_text_that_speaks_of_a_drill_needs_its_mode_said(world, incident):
    assert "--mode" in incident("open", "訓練 ホテル火災", fails=True)
    drill = opened(incident, "訓練 ホテル火災", "--mode", "drill")
    assert incident("file", drill).startswith("【訓練】")


def test_the_form_can_be_changed_and_unread_text_is_kept(world, incident):
    fire = world.draft()
    assert "第3号様式" in incident("state", fire, "ほにゃらら", "--form", "3")
    assert world.incident(fire).facts.text("summary") == "ほにゃらら"
    assert "入力してください" in incident("state", fire, fails=True)


def test_a_departments_radio_codes_are_read(world, incident):
    world.set_policy("kuji", radio_codes={"157": "逃げ遅れ"})
    assert "逃げ遅れ: 2人" in incident("state", world.draft(), "157 2名 確定")


def test_a_fire_is_attached_to_a_disaster_and_detached(world, incident):
    fire, quake = world.draft(), world.draft({"disaster_type": "earthquake"})
    incident("attach", fire, quake)
    assert world.incident(fire).parent_id == quake
    incident("detach", fire)
    assert world.incident(fire).parent_id is None


def test_a_merge_names_the_figures_that_differ(world, incident):
    fire, twin = world.report(), world.report({**HOUSE_FIRE, "dead": 4}, user="suzuki")
    said = incident("merge", twin, fire)
    assert "死者が食い違っています: 3人 と 4人" in said
    assert world.routes(twin)[-1] == (2, IWATE, "prefecture")
    incident("state", fire, "死者4名")
    assert "第2報" in incident("file", fire)


def test_an_incident_changes_hands_and_is_ended_and_reopened(world, incident):
    fire = world.draft()
    incident("take-over", fire, user="suzuki")
    assert world.incident(fire).assignee == "suzuki"
    assert "盛岡市" in incident("hand-over", fire, MORIOKA, "--reason", "主として応急措置")
    assert "理由" in incident("dismiss", fire, user="morioka", fails=True)
    incident("dismiss", fire, "--reason", "誤報", user="morioka")
    assert world.incident(fire).status == "dismissed"
    incident("reopen", fire, user="morioka")
    assert world.incident(fire).status == "draft"
