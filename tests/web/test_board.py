import html
import re
from datetime import timedelta

import pytest
import sqlalchemy as sa

from incidents.actors import SYSTEM
from incidents.commands import delivering, desk, relating
from incidents.drill_clock import ClockSet, DrillClock
from incidents.incident.delivery import Outcome
from incidents.terms import Mode, ReportKind
from sokuho.wiring import Sokuho
from tests.support.console import Console, text_of
from tests.support.telegrams import ingest, quake
from tests.support.world import HOTEL_FIRE, HOUSE_FIRE, IWATE, MORIOKA, START


def listed(response, kind="row"):
    assert response.status_code == 200
    return re.findall(rf'id="{kind}-([\w-]+)"', response.text)


def every_page(client, path, kind):
    found = []
    while path:
        response = client.get(path)
        found += listed(response, kind)
        following = re.search(r'rel="next" href="(.*?)"', response.text)
        path = following and html.unescape(following[1])
    return found


def test_what_needs_action_comes_most_urgent_first(console, world):
    world.set_policy(IWATE, hold_minutes=20)
    direct, held, failed = world.report(HOTEL_FIRE), world.report(), world.report()
    world.accept_all(direct)
    world.accept_all(held)
    world.attempt(failed, 1, Outcome.REFUSED)
    due = world.draft({**HOUSE_FIRE, "aware_at": START - timedelta(minutes=10)})
    late = world.draft({**HOUSE_FIRE, "aware_at": START - timedelta(minutes=40)})
    world.draft({"fire_type": "building"})
    world.wait(minutes=3)
    board = console.client("iwate-desk").get("/")
    assert listed(board, "task") == [failed, late, due, held, direct]
    for words in (
        "第1報待ち 13分超過",
        "第1報待ち 残り17分",
        "転送待ち あと17分",
        "確認待ち 3分経過",
    ):
        assert words in text_of(board)
    assert listed(console.client("sato").get("/"), "task") == [failed, late, due]


def test_a_closed_incident_stays_until_the_viewers_own_desk_has_acknowledged(console, world):
    incident = world.report(HOTEL_FIRE)
    world.file(incident, ReportKind.FINAL)
    world.accept_all(incident)
    prefecture, fdma = console.client("iwate-desk"), console.client("fdma-desk")
    assert (listed(prefecture.get("/"), "task"), listed(prefecture.get("/"))) == ([incident], [])
    world.do("iwate-desk", delivering.acknowledge, incident)
    assert [listed(desk.get("/"), "task") for desk in (prefecture, fdma)] == [[], [incident]]


def test_drills_are_apart_and_count_down_on_their_own_clock(console, world, clock):
    with world.db.write() as tx:
        fast = ClockSet(to=START - timedelta(hours=9), speed=6)
        tx.record(tx.get_or_start(DrillClock, "drill-1"), fast, SYSTEM)
    live, drill = world.draft(), world.draft(mode=Mode.DRILL, drill_id="drill-1")
    test = world.draft(mode=Mode.TEST)
    clock.advance(minutes=2)
    client = console.client("iwate-desk")
    boards = [client.get("/", params={"mode": mode.value}) for mode in Mode]
    assert [listed(board) for board in boards] == [[live], [drill], [test]]
    assert "残り28分" in boards[0].text
    assert "残り18分" in boards[1].text
    assert ["実際の災害ではありません" in board.text for board in boards] == [False, True, True]


def test_each_organisation_sees_its_own_area(console, world):
    kuji, morioka = world.draft(), world.report(HOTEL_FIRE, user="morioka")
    sendai, handed = world.report(user="sendai"), world.draft()
    world.do("sato", relating.hand_over, handed, MORIOKA, "主に対応するため")
    expected = {
        "suzuki": {kuji, handed},
        "morioka": {morioka, handed},
        "iwate-auditor": {kuji, morioka, handed},
        "miyagi-desk": {sendai},
        "fdma-desk": {morioka},
    }
    assert {user: set(listed(console.client(user).get("/"))) for user in expected} == expected


def test_fdma_can_neither_read_nor_search_what_was_not_routed_to_it(console, world):
    world.set_policy(IWATE, hold_minutes=20)
    incident = world.report(HOTEL_FIRE)
    world.state(incident, place="保留中の町", dead=7)
    world.file(incident)
    world.accept_all(incident)
    fdma = console.client("fdma-desk")
    assert not re.search("保留中|死者7人|第2報", fdma.get("/").text)
    assert listed(fdma.get("/?q=保留中")) == []
    world.do("iwate-desk", desk.forward, incident)
    assert listed(fdma.get("/?q=保留中")) == [incident]


def test_figures_that_are_ahead_of_the_latest_report_say_so(console, world):
    incident, client = world.report(), console.client("iwate-desk")
    assert "未報告の変更" not in client.get("/").text
    world.state(incident, dead=4)
    assert "第1報(未報告の変更あり)" in text_of(client.get("/"))


def test_search_and_filters(console, world, clock):
    house = world.report({**HOUSE_FIRE, "place": "見本町1丁目 ABCビル"})
    world.file(house, ReportKind.FINAL)
    clock.advance(minutes=10)
    rescue = world.report({"rescue_type": "rescue", "injured": 20}, user="morioka")
    expected = {
        "": [rescue],
        "state=all": [rescue, house],
        "state=ended": [house],
        "q=ａｂｃ\u3000１丁目": [house],
        f"q={house[-5:].lower()}": [house],
        "q=%25": [],
        "until=2026-03-10": [house],
        "since=2026/3/11": [rescue],
        "area=kuji": [house],
        f"area={MORIOKA}": [rescue],
        "form=3": [rescue],
        "clause=2-1(1)ア": [house],
        "clause=2-1(1)": [],
    }
    client = console.client("iwate-desk")
    assert {query: listed(client.get(f"/?{query}")) for query in expected} == expected


def test_paging_shows_each_incident_once_even_with_equal_times(console, world, clock, monkeypatch):
    for module in ("search", "tasks"):
        monkeypatch.setattr(f"web.board.{module}.PAGE_SIZE", 2)
    drafts = [world.draft() for _ in range(3)]
    clock.advance(minutes=1)
    drafts += [world.draft() for _ in range(2)]
    in_order = sorted(drafts[:3]) + sorted(drafts[3:])
    client = console.client("iwate-desk")
    assert every_page(client, "/", "row") == in_order[::-1]
    assert every_page(client, "/?task=first_report", "task") == in_order


def test_the_board_says_when_mail_or_the_jma_feed_is_not_working(console, world):
    assert "メールサーバーが未設定" in console.client("sato").get("/").text
    changed = {"smtp_url": "smtp://127.0.0.1:1", "jma_url": "http://127.0.0.1:1"}
    with Console(Sokuho(world.sokuho.settings.model_copy(update=changed), world.db)) as other:
        page = other.client("sato").get("/").text
    assert "メールサーバーが未設定" not in page
    assert "気象庁のフィードをまだ取得できていません" in page


def test_an_area_that_the_directory_lacks_is_named_for_three_days(console, world):
    desk = console.client("iwate-desk")
    ingest(world, quake({"0342200": "5-"}, minute=-30 * 24 * 60))
    assert "報告を依頼できていません: 市0342200" in desk.get("/").text
    world.wait(hours=72)
    assert "報告を依頼できていません" not in desk.get("/").text


@pytest.mark.parametrize("user", ["sato", "iwate-desk", "fdma-desk"])
def test_no_query_of_the_board_or_an_incident_scans_or_sorts_the_incidents(console, world, user):
    incident, client, queries = world.report(HOTEL_FIRE), console.client(user), []
    world.accept_all(incident)

    def note(connection, cursor, statement, parameters, context, many):
        if re.match(
            r"(?s)SELECT.*(incident_list|routed_list|board_tasks|access_log|stored_events)",
            statement,
        ):
            queries.append((statement, parameters))

    sa.event.listen(world.db.engine, "before_cursor_execute", note)
    for path in ("/", "/?state=all&after=1_x", "/?task=failed&after=1_x", f"/incidents/{incident}"):
        assert client.get(path).status_code == 200
    sa.event.remove(world.db.engine, "before_cursor_execute", note)
    assert len(queries) > 10
    with world.db.read() as tx:
        run, explain = tx.connection.exec_driver_sql, "EXPLAIN QUERY PLAN"
        if world.db.engine.name == "postgresql":
            # On tables this small it avoids them only when told to.
            run("SET LOCAL enable_seqscan = off; SET LOCAL enable_sort = off")
            explain = "EXPLAIN"
        for statement, parameters in queries:
            plan = str(run(f"{explain} {statement}", parameters).all())
            assert not re.search("SCAN|TEMP B-TREE|Seq Scan|Sort", plan), (statement, plan)
