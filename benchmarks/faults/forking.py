"""Starting processes quickly: each is forked from one that has imported Sokuho and no more.

Importing takes seconds, which 200 restarts would spend doing nothing that a kill could harm.
"""

import multiprocessing

FORKS = multiprocessing.get_context("forkserver")
FORKS.set_forkserver_preload(["benchmarks.faults.preloaded"])
