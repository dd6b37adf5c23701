"""The line protocol: how a program is asked, and what counts as an answer."""

import json
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from conformance.candidates.base import NOT_ASKED, Answer, Candidate, Identity, Outcome
from conformance.candidates.conversation import BreakdownError, Conversation
from conformance.common.text import printable
from conformance.contract import Function
from conformance.errors import CandidateError
from conformance.golden.case import Case

_CALL = '{"op": "call", "id": %d, "function": "%s", "args": [%s]}\n'


class LineCandidate(Candidate):
    """A program behind the line protocol. After a breakdown, the next question starts it afresh."""

    subject = "The program"

    def __init__(self, identity: Identity, command: Sequence[str], start_limit: float) -> None:
        self.identity = identity
        self._command = command
        self._start_limit = start_limit
        self._conversation: Conversation | None = None
        self._last_id = 0
        self._busy = False
        self._spoiled_by: str | None = None

    def start(self) -> Sequence[str]:
        hello = self._greet()
        versions = hello.get("versions")
        if isinstance(versions, dict):
            shown = {printable(name, 60): printable(str(value), 120) for name, value in versions.items()}
            self.identity = replace(self.identity, versions=shown)
        self.note_hello(hello)
        return list(hello["functions"])

    def note_hello(self, hello: dict[str, Any]) -> None:
        """Take what else a kind of candidate says of itself."""

    def ask(self, function: Function, cases: Sequence[Case], time_limit: float) -> list[Answer]:
        answers: list[Answer] = []
        try:
            self._exchange(function.name, cases, time_limit, answers)
        except (BreakdownError, CandidateError) as error:
            self._abort()
            prefix = f"{self.subject} " if isinstance(error, BreakdownError) else ""
            answers.append(Answer(Outcome.BROKEN, message=f"{prefix}{error}"))
        return answers + [NOT_ASKED] * (len(cases) - len(answers))

    def close(self) -> str | None:
        problem = self._conversation.finish() if self._conversation and not self._busy else None
        self._abort()
        return problem and f"{self.subject} {problem}"

    def _greet(self) -> dict[str, Any]:
        try:
            self._conversation = Conversation(self._command)
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise CandidateError(f"Can't start {printable(self._command[0])}: {reason}.") from None
        self._busy = True
        self._conversation.send('{"op": "hello"}\n')
        try:
            hello = self._conversation.reply(self._start_limit)
        except BreakdownError as error:
            raise CandidateError(f"While starting, {self.subject.lower()} {error}") from None
        if "error" in hello:
            raise CandidateError("\n".join(printable(line, 300) for line in str(hello["error"]).splitlines()))
        functions = hello.get("functions")
        if not isinstance(functions, list) or not all(isinstance(name, str) for name in functions):
            raise CandidateError(
                f'{self.subject} must answer hello with a list of names, such as {{"functions": ["cdf"]}}; '
                f"it said {_shown(hello)}"
            )
        self._busy = False
        return hello

    def _exchange(self, name: str, cases: Sequence[Case], time_limit: float, answers: list[Answer]) -> None:
        if self._spoiled_by not in (None, name):
            self._abort()
        if self._conversation is None:
            self._greet()
        assert self._conversation is not None
        ids = range(self._last_id + 1, self._last_id + 1 + len(cases))
        self._last_id += len(cases)
        self._busy = True
        self._conversation.send(
            "".join(
                _CALL % (call_id, name, ", ".join(case.inputs))
                for call_id, case in zip(ids, cases, strict=True)
            )
        )
        for call_id in ids:
            reply = self._conversation.reply(time_limit)
            answers.append(_answer(reply, call_id))
            if "restart" in reply:
                self._spoiled_by = name
        self._busy = False

    def _abort(self) -> None:
        if self._conversation:
            self._conversation.abort()
        self._conversation, self._spoiled_by = None, None


def _answer(reply: dict[str, Any], call_id: int) -> Answer:
    if reply.get("id") != call_id or reply["id"] is True:
        raise BreakdownError(
            f"answered out of order: the reply to id {call_id} was due, and it said {_shown(reply)}. "
            "Reply once to each call, in order"
        )
    error = reply.get("error")
    if error is None and "value" in reply:
        return Answer(Outcome.VALUE, reply["value"])
    if error is None or reply.get("value") is not None:
        raise BreakdownError(f'must reply with either "value" or "error"; it said {_shown(reply)}')
    if reply.get("fatal"):
        raise BreakdownError(printable(str(error), 300))
    return Answer(Outcome.ERROR, message=printable(str(error), 300))


def _shown(reply: dict[str, Any]) -> str:
    return printable(json.dumps(reply), 100)
