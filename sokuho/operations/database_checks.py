"""What `sokuho doctor` finds in the database: its state, the desks' addresses, and waiting work."""

from collections.abc import Iterator, Sequence

import sqlalchemy as sa

from incidents.actors import OPERATOR
from incidents.directory.addresses import addresses_for
from incidents.directory.state import Directory
from incidents.errors import SokuhoError, StorageError
from incidents.store.transaction import Transaction
from incidents.terms import Medium, Mode
from intake.jma.status import feed_status
from projections.delivery.claims import claims
from projections.models.outbox import outbox
from sokuho import schema
from sokuho.operations.findings import Finding, Verdict
from sokuho.operations.opening import existing_database
from sokuho.operations.sealing import seal_of
from sokuho.operations.vitals import NEEDS_A_PERSON, is_standby, vitals_of
from sokuho.settings import Settings

_LATE_SECONDS = 120
_MOST_NAMED = 10
_EXAMPLE_DOMAINS = ("example.org", "example.com", "example.net", "example.jp")


def database_findings(settings: Settings) -> Iterator[Finding]:
    try:
        with existing_database(settings) as db, db.read() as tx:
            _refuse_if_unusable(tx)
            yield Finding("database", Verdict.OK, schema.name_of(db.engine))
            stored, latest = schema.stored_revision(tx.connection), schema.known_revisions()[-1]
            if stored != latest:
                detail = (
                    f"形式 {stored} のままです。sokuho migrate で {latest} に更新してください。"
                )
                yield Finding("migrations", Verdict.FAILURE, detail)
                return
            yield Finding("migrations", Verdict.OK, f"最新です(形式 {latest})。")
            yield from list(_addresses(tx.directory)) or [
                Finding("addresses", Verdict.OK, "すべての報告先にメールアドレスがあります。")
            ]
            yield from list(_waiting_work(tx)) or [
                Finding("deliveries", Verdict.OK, "滞っている送信や処理はありません。")
            ]
            if problem := feed_status(tx, OPERATOR, polling=bool(settings.jma_url)).problem:
                yield Finding("jma", Verdict.WARNING, problem)
    except SokuhoError as error:
        yield Finding("database", Verdict.FAILURE, str(error))


def _refuse_if_unusable(tx: Transaction) -> None:
    if why := seal_of(tx.connection):
        raise StorageError(why.label)
    if is_standby(tx):
        raise StorageError("接続先は読み取り専用のスタンバイです。報告を記録できません。")
    is_file = schema.file_of(tx.connection.engine)
    if is_file and tx.execute(sa.text("PRAGMA quick_check(1)")).scalar() != "ok":
        raise StorageError(f"{is_file} が壊れています。バックアップから復元してください。")


def _addresses(directory: Directory) -> Iterator[Finding]:
    def found(verdict: Verdict, what: str, names: Sequence[str]) -> Iterator[Finding]:
        if names:
            yield Finding("addresses", verdict, f"{what}: {_some_of(names)}")

    if not directory.organisations:
        detail = "名簿が空です。sokuho org import で読み込んでください。"
        yield Finding("addresses", Verdict.WARNING, detail)
        return
    if directory.fdma is None:
        yield Finding("addresses", Verdict.FAILURE, "名簿に消防庁がありません。")
    desks = [org for org in directory.organisations.values() if org.receives]
    lacking = {
        mode: [d.name for d in desks if not addresses_for(directory, d.id, mode, Medium.MAIL)]
        for mode in (Mode.LIVE, Mode.DRILL)
    }
    examples = [
        desk.name
        for desk in desks
        if any(address.lower().rpartition("@")[2] in _EXAMPLE_DOMAINS for address in desk.email)
    ]
    yield from found(Verdict.FAILURE, "本番のメールアドレスがありません", lacking[Mode.LIVE])
    yield from found(Verdict.WARNING, "訓練用のメールアドレスがありません", lacking[Mode.DRILL])
    yield from found(Verdict.WARNING, "本番のメールアドレスが見本のままです", examples)


def _waiting_work(tx: Transaction) -> Iterator[Finding]:
    def incidents(query: sa.Select[tuple[str]]) -> str:
        return _some_of(sorted(set(tx.execute(query).scalars())))

    vitals, running = vitals_of(tx), "sokuho serve か sokuho work が動いているか確かめてください。"
    if vitals.deliveries_set_aside:
        which = incidents(sa.select(claims.c.incident).where(claims.c.worker == ""))
        detail = f"履歴に記録できず、送信を見合わせています。sokuho verify で確認: {which}"
        yield Finding("deliveries", Verdict.FAILURE, detail)
    if count := vitals.deliveries_needing_a_person:
        which = incidents(sa.select(outbox.c.incident).where(NEEDS_A_PERSON))
        detail = f"送信失敗または保留中の本番の報告が{count}件あります。電話か再送が必要: {which}"
        yield Finding("deliveries", Verdict.WARNING, detail)
    if vitals.deliveries_waiting and vitals.oldest_undelivered_seconds > _LATE_SECONDS:
        detail = f"本番の報告が{vitals.oldest_undelivered_seconds // 60:,.0f}分間届いていません。"
        yield Finding("deliveries", Verdict.WARNING, f"{detail}メールサーバーと、{running}")
    if vitals.oldest_overdue_timer_seconds > _LATE_SECONDS:
        detail = f"時刻を過ぎた催促や転送が{vitals.overdue_timers}件あります。{running}"
        yield Finding("timers", Verdict.WARNING, detail)
    if behind := [name for name, events in vitals.projection_lag.items() if events > 0]:
        detail = f"履歴に追いついていません。続くなら sokuho rebuild: {_some_of(behind)}"
        yield Finding("projections", Verdict.WARNING, detail)


def _some_of(names: Sequence[str]) -> str:
    more = f" ほか{len(names) - _MOST_NAMED}件" if len(names) > _MOST_NAMED else ""
    return "、".join(names[:_MOST_NAMED]) + more
