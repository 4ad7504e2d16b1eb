"""Small telegrams in the shape of JMA's, about events that never happened."""

from datetime import timedelta

from intake.jma.ingest import apply_bulletin
from intake.jma.telegram import read_telegram
from tests.support.world import START

KUJI, NODA, MORIOKA = "0320700", "0350300", "0320100"
QUAKE, TSUNAMI = "震源・震度に関する情報", "津波警報・注意報・予報a"
OLD_FORMAT, NEW_FORMAT = "気象特別警報・警報・注意報", "気象警報・注意報（Ｒ０６）（大雨）"


def at(minute):
    return (START + timedelta(minutes=minute)).isoformat()


def telegram(
    title, body, *, event="1", minute=0, info="発表", status="通常", heading="", headline=""
):
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/">
<Control><Title>{title}</Title><DateTime>{at(minute)}</DateTime><Status>{status}</Status></Control>
<Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/"><Title>{heading or title}</Title>
<ReportDateTime>{at(minute)}</ReportDateTime><EventID>{event}</EventID>
<InfoType>{info}</InfoType><Serial/><Headline>{headline}</Headline></Head>
<Body xmlns="http://xml.kishou.go.jp/jmaxml1/body/seismology1/">{body}</Body>
</Report>""".encode()


def _earthquake(epicentre, origin, magnitude="6.8"):
    return (
        f"<Earthquake><OriginTime>{at(origin)}</OriginTime><Hypocenter><Area>"
        f"<Name>{epicentre}</Name></Area></Hypocenter><Magnitude>{magnitude}</Magnitude></Earthquake>"
    )


def _observed(areas):
    return f"<Intensity><Observation><Pref><Code>03</Code>{areas}</Pref></Observation></Intensity>"


def quake(cities, *, epicentre="岩手県沖", origin=-4, magnitude="6.8", **envelope):
    """An intensity ending in ? has a station that has not been heard from."""
    listed = "".join(
        f"<City><Name>市{code}</Name><Code>{code}</Code>"
        + (f"<MaxInt>{step.rstrip('?')}</MaxInt>" if step != "?" else "")
        + ("<Condition>震度５弱以上未入電</Condition>" if "?" in step else "")
        + "</City>"
        for code, step in cities.items()
    )
    body = _earthquake(epicentre, origin, magnitude) + _observed(f"<Area>{listed}</Area>")
    return telegram(QUAKE, body, **envelope)


def regions(step, **envelope):
    area = f"<Area><Name>岩手県沿岸北部</Name><Code>210</Code><MaxInt>{step}</MaxInt></Area>"
    return telegram("震度速報", _observed(area), **envelope)


def tsunami(kind, *, area="210", name="岩手県", epicentre="岩手県沖", **envelope):
    item = (
        f"<Item><Area><Name>{name}</Name><Code>{area}</Code></Area><Category>"
        f"<Kind><Code>{kind}</Code></Kind><LastKind><Code>62</Code></LastKind></Category></Item>"
    )
    body = f"<Tsunami><Forecast>{item}</Forecast></Tsunami>{_earthquake(epicentre, -4)}"
    return telegram(TSUNAMI, body, **envelope)


def weather(cities, *, title=OLD_FORMAT, state="発表", **envelope):
    items = "".join(
        f"<Item><Kind><Code>{kind}</Code><Status>{state}</Status></Kind>"
        f"<Area><Name>市{code}</Name><Code>{code}</Code></Area></Item>"
        for code, kind in cities.items()
    )
    body = f'<Warning type="気象警報・注意報（市町村等）">{items}</Warning>'
    return telegram(title, body, event="", heading="岩手県気象警報・注意報", **envelope)


def river(kind, name, city, **envelope):
    headline = (
        f'<Information type="指定河川洪水予報（予報区域）"><Item><Kind><Name>{name}</Name>'
        f"<Code>{kind}</Code></Kind><Areas><Area><Name>北上川上流</Name></Area></Areas></Item>"
        "</Information>"
    )
    body = (
        f"<Warning><Item><Areas><Area><CityCode>{city}</CityCode></Area></Areas></Item></Warning>"
    )
    return telegram("指定河川洪水予報", body, event="820205", headline=headline, **envelope)


def volcano(kind, city, **envelope):
    def info(about, code, name, area):
        return (
            f'<VolcanoInfo type="噴火警報・予報（{about}）"><Item><Kind><Code>{code}</Code></Kind>'
            f"<Areas><Area><Name>{name}</Name><Code>{area}</Code></Area></Areas></Item></VolcanoInfo>"
        )

    body = info("対象火山", "13", "岩手山", "207") + info("対象市町村等", kind, "市", city)
    return telegram("噴火警報・予報", body, event="207", **envelope)


def ingest(world, data, **options):
    with world.db.write() as tx:
        return apply_bulletin(tx, read_telegram(data).bulletin, **options)


def obliged(applied):
    return {one.org: one.decision.direct for one in applied.obligations}


def only_incident(world, applied):
    (obligation,) = applied.obligations
    return world.incident(obligation.incident)
