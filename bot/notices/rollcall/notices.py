"""Who is told what as a roll call goes on."""

from bot.actions import button
from bot.mailbox.outbox import tell
from bot.messages import Reply
from bot.notices.rollcall import cards
from bot.notices.wording import when
from incidents.incident.describe import one_line
from incidents.prefecture_desk import desk_of
from incidents.rollcall.asking import answerers
from incidents.rollcall.events import Answered, RollCallSent, SilentChased
from incidents.rollcall.state import RollCall
from incidents.store.transaction import Transaction
from incidents.streams import Entry
from incidents.terms import Channel
from projections.reacting import reacts_to
from projections.rollcalls.tally import line_of, tally_of

_OUTSIDE_CHAT = (Channel.CONSOLE, Channel.COMMAND_LINE)


@reacts_to(RollCallSent)
def ask_everyone(tx: Transaction, call: RollCall, event: RollCallSent, entry: Entry) -> None:
    for org in call.respondents:
        tell(tx, answerers(tx.directory, org), cards.request(call, org, entry.stamp.at))
    others = [user for user in desk_of(tx.directory, call.prefecture) if user != entry.stamp.actor]
    tell(tx, others, cards.progress(tally_of(tx, call), f"{entry.stamp.name}さんが配信しました。"))


@reacts_to(SilentChased)
def chase_the_silent(tx: Transaction, call: RollCall, event: SilentChased, entry: Entry) -> None:
    now = entry.stamp.at
    deadline = when(call.deadline, now)
    urging = (
        f"期限の{deadline}を過ぎました。至急回答してください。"
        if now >= call.deadline
        else f"回答がまだそろっていません。{deadline}までに回答してください。"
    )
    for org in event.orgs:
        tell(tx, answerers(tx.directory, org), cards.request(call, org, now, urging))
    if event.occasion != "desk":
        due = "期限になりました。" if event.occasion == "deadline" else "期限が近づいています。"
        note = f"{due}未回答の団体に催促しました。"
        tell(tx, desk_of(tx.directory, call.prefecture), cards.progress(tally_of(tx, call), note))


@reacts_to(Answered)
def tell_of_an_answer(tx: Transaction, call: RollCall, event: Answered, entry: Entry) -> None:
    desk = [user for user in desk_of(tx.directory, call.prefecture) if user != entry.stamp.actor]
    news = []
    for choice in event.choices:
        question = call.questions[choice.question]
        option = question.options[choice.option]
        if option.follow_up:
            news.append(f"⚠{option.button}: {one_line(choice.detail, 500) or '詳細は確認中'}")
        elif choice.question in event.retracted:
            news.append(f"{question.heading}を「{option.label}」に変更")
    if news:
        line = line_of(tx, call, event.org)
        who = " ".join(filter(None, [line.name, line.phone, f"({line.answered_by})"]))
        text = "\n".join([f"{call.mark}一斉照会「{call.questionnaire.title}」への回答", who, *news])
        tell(tx, desk, Reply(text, (button("回答状況", "rc.show", call.id),)))
    if news and (event.by_telephone or entry.stamp.channel in _OUTSIDE_CHAT):
        # The bot has not replied to them, so this is where they are offered the 即報.
        note = f"{'電話での' * event.by_telephone}回答を記録しました。"
        tell(
            tx, answerers(tx.directory, event.org), cards.standing(call, event.org, note, own=True)
        )
    if event.completes:
        tell(tx, desk, cards.progress(tally_of(tx, call), "全団体の回答がそろいました。"))
