"""Where a report may be sent. Nothing else in Sokuho turns an organisation into an address."""

from incidents.directory.state import Directory
from incidents.terms import Medium, Mode


def addresses_for(directory: Directory, org_id: str, mode: Mode, medium: Medium) -> tuple[str, ...]:
    """Only 本番 reaches a real address, even one that is also listed as a drill address."""
    org = directory.organisations.get(org_id)
    if org is None:
        return ()
    if medium is Medium.WEBHOOK:
        url = directory.policy(org_id).webhook_url
        return (url,) if url and mode is Mode.LIVE else ()
    if mode is Mode.LIVE:
        return org.email
    return tuple(a for a in org.drill_email if a.casefold() not in directory.live_addresses)
