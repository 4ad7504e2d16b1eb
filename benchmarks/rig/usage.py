"""What a running process has used so far."""

import re
from dataclasses import dataclass
from pathlib import Path

import psutil


@dataclass(frozen=True)
class Usage:
    cpu_s: float
    peak_memory_mb: float


def usage_of(pid: int | None = None) -> Usage:
    """Of this process by default. Only Linux keeps the peak; elsewhere it is the present size."""
    process = psutil.Process(pid)
    status = Path(f"/proc/{process.pid}/status")
    peak = re.search(r"VmHWM:\s*(\d+) kB", status.read_text()) if status.exists() else None
    size = int(peak[1]) * 1024 if peak else process.memory_info().rss
    times = process.cpu_times()
    return Usage(round(times.user + times.system, 2), round(size / 1e6, 1))
