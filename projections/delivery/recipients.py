"""Who is still to be tried for a delivery."""

from incidents.directory.addresses import addresses_for
from incidents.directory.state import Directory
from incidents.incident.delivery import Delivery
from incidents.incident.state import Incident
from incidents.terms import Medium
from projections.delivery.webhooks import shown_url


def addresses_of(directory: Directory, incident: Incident, delivery: Delivery) -> tuple[str, ...]:
    owed = delivery.owed
    return tuple(dict.fromkeys(addresses_for(directory, owed.to, incident.mode, owed.medium)))


def unsettled(directory: Directory, incident: Incident, delivery: Delivery) -> list[str]:
    """The desk's present addresses that have neither taken nor refused it, as results name them."""
    addresses = addresses_of(directory, incident, delivery)
    named = map(shown_url, addresses) if delivery.owed.medium is Medium.WEBHOOK else addresses
    settled = delivery.accepted_by | delivery.refused_by
    return [address for address in named if address not in settled]
