"""What a hub takes besides its kernels.

Resident memory in the trial hub, once a student has pulled the course and opened lesson 1.
"""

from tests.benchmark.kernels import megabytes
from tests.helpers import hub, lab

PARTS = {"--config": "the hub", "--api-port": "its proxy", "jupyterhub.singleuser": "each server"}


def measure():
    with lab.chromium() as browser, hub.trial() as running:
        hub.settle_in(running.course.parent / "home" / "alice")
        page = hub.new_page(browser)
        page.goto(running.link)
        hub.sign_in(page, "alice", running.password)
        hub.arrive(page)
        yield {
            part: megabytes(process.memory_info().rss)
            for argument, part in PARTS.items()
            for process in filter(hub.alive, hub.family(running))
            if argument in process.cmdline()
        }
