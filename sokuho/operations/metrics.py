"""Prometheus metrics: counts and ages, never anything that a report says."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from prometheus_client import ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from sokuho.operations.vitals import Vitals
from sokuho.supervisor import Worker

MEDIA_TYPE = "text/plain; version=0.0.4; charset=utf-8"

_PLAIN = {
    "oldest_undelivered_seconds": "Age of the oldest live report that a desk still lacks.",
    "deliveries_waiting": "Mails and webhooks in the outbox.",
    "deliveries_needing_a_person": "Live mails that failed for good or are held after a restore.",
    "deliveries_set_aside": "Deliveries on whose incident nothing can be recorded.",
    "chat_inbox": "Chat messages received and not yet handled.",
    "chat_outbox": "Chat messages not yet sent.",
    "overdue_timers": "Reminders and forwardings that are due and have not fired.",
    "oldest_overdue_timer_seconds": "How long the oldest of them has been due.",
}


def exposition(vitals: Vitals | None, workers: Sequence[Worker]) -> bytes:
    """Without `vitals` the database is down, and only this process's own figures are given."""
    return generate_latest(_Reading(vitals, workers))


@dataclass
class _Reading(Collector):
    vitals: Vitals | None
    workers: Sequence[Worker]

    def collect(self) -> Iterator[Metric]:
        yield GaugeMetricFamily("sokuho_database_up", "1 if it answers.", self.vitals is not None)
        if vitals := self.vitals:
            for name, meaning in _PLAIN.items():
                yield GaugeMetricFamily(f"sokuho_{name}", meaning, getattr(vitals, name))
            lag, feeds = vitals.projection_lag, vitals.jma_feed_seconds
            yield _each("projection", lag, "projection_lag_events", "Events not yet projected.")
            yield _each("feed", feeds, "jma_feed_age_seconds", "Time since it was last read.")
        pulses = {worker.name: worker.silent_for for worker in self.workers}
        yield _each("worker", pulses, "worker_pulse_age_seconds", "Time since it last went round.")
        failures = CounterMetricFamily("sokuho_worker_failures", "Restarts.", labels=["worker"])
        for worker in self.workers:
            failures.add_metric([worker.name], worker.failures)
        yield failures
        yield from ProcessCollector(registry=None).collect()


def _each(label: str, values: Mapping[str, float], name: str, meaning: str) -> Metric:
    family = GaugeMetricFamily(f"sokuho_{name}", meaning, labels=[label])
    for key, value in values.items():
        family.add_metric([key], value)
    return family
