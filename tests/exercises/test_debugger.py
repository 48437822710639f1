"""A check under the real debugger, which is switched on as JupyterLab does it."""

import time
from itertools import count

import pytest
from jupyter_client.manager import run_kernel

PATIENCE = 300  # seconds, for a heavily loaded machine
ANSWER = "def content(own, other):\n    return sum(own) >= sum(sorted(other)[1:])\n"
STUBBORN = "def stubborn(own, other):\n while 1:\n  try:\n   while 1: pass\n  except: pass\n"


class Debugged:
    def __init__(self, client):
        self.client, self.numbers = client, count(1)
        self.ask("initialize", adapterID="test", linesStartAt1=True, pathFormat="path")
        self.ask("attach")

    def ask(self, command, **arguments):
        request = {"type": "request", "seq": next(self.numbers), "command": command}
        message = self.client.session.msg("debug_request", request | {"arguments": arguments})
        self.client.control_channel.send(message)
        reply = self.client.get_control_msg(timeout=PATIENCE)["content"]
        assert reply["success"], reply
        return reply.get("body")

    def break_at(self, code, lines):
        source = {"path": self.ask("dumpCell", code=code)["sourcePath"]}
        self.ask("setBreakpoints", source=source, breakpoints=[{"line": k} for k in lines])
        self.ask("configurationDone")

    def run(self, code, on_pause=None):
        """Run a cell, and return all that it prints, to either stream."""
        sent, printed = self.client.execute(code), ""
        while True:
            message = self.client.get_iopub_msg(timeout=PATIENCE)
            content = message["content"]
            assert message["msg_type"] != "error", content
            printed += content.get("text", "")
            if content.get("event") == "stopped":
                on_pause()
                self.ask("continue", threadId=content["body"]["threadId"])
            ours = message["parent_header"].get("msg_id") == sent
            if ours and content.get("execution_state") == "idle":
                return printed


@pytest.fixture(scope="module")
def kernel():
    with run_kernel(startup_timeout=PATIENCE) as client:
        client.execute_interactive("from fairnb.exercises import check, watchdog", timeout=PATIENCE)
        yield Debugged(client)


def test_a_right_answer_gets_its_verdict_and_no_warning(kernel):
    kernel.break_at(ANSWER, [])
    kernel.run(ANSWER)
    assert kernel.run("print(check('write-efx', content).status)") == "right\n"


def test_an_endless_answer_is_stopped_and_a_pause_at_a_breakpoint_is_not(kernel):
    kernel.break_at(ANSWER, [2])
    kernel.run(ANSWER)
    printed = kernel.run(f"{STUBBORN}watchdog.SECONDS = 0.1\nprint(check('write-efx', stubborn))")
    assert printed.startswith("wrong: stubborn(") and "still running" in printed

    pauses = []

    def linger():
        pauses.append(time.sleep(3))
        kernel.break_at(ANSWER, [])

    cell = "watchdog.SECONDS = watchdog.WAITING = 2\nprint(check('write-efx', content).status)"
    assert kernel.run(cell, linger) == "right\n" and len(pauses) == 1
