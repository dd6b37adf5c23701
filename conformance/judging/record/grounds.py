"""The grounds of a verdict in a lab's words: test samples that are right or wrong."""

from collections.abc import Iterator

from conformance.candidates.base import Outcome
from conformance.common.text import counted, printable
from conformance.contract import FUNCTIONS
from conformance.judging.judge import Judge, Verdict
from conformance.lab.wording import sample_in_words

TITLES = {"reported_result": "The reported result", "reported_twa": "The 8-hour average"}


def title_of(name: str) -> str:
    """What a lab would call a function, to begin a sentence with."""
    return TITLES.get(name) or f"The calculation {name}"


def on_samples(judge: Judge) -> Iterator[str]:
    """How many are right, wrong or unanswered, and what else keeps the run from a pass."""
    deciding = [result for result in judge.results.values() if not result.function.advisory]
    if judge.verdict is Verdict.PASS:
        yield f"Right for all {counted(sum(len(result.comparisons) for result in deciding), 'test sample')}."
        return
    for result in deciding:
        title, asked = title_of(result.function.name), counted(len(result.comparisons), "test sample")
        wrong = len(result.misses) - result.unanswered
        if result.is_faulted:
            yield f"{title} is wrong for {wrong:,} of {asked}."
        elif wrong:
            yield (
                f"{title} differs for {wrong:,} of {asked}, but only from a rule that is unconfirmed. "
                "That can't decide, so declare the lab's own procedure."
            )
        if result.unanswered:
            yield f"{title} has no answer for {result.unanswered:,} of {asked}."
        if result.has_too_few_cases:
            yield f"{title} can't be judged: the procedure leaves too few test samples."
        if judge.is_missing(result):
            yield f"{title} is required, but is not offered."
        if not result.is_complete:
            yield f"{title} was not judged in full."


def request_to_key_again(judge: Judge) -> Iterator[str]:
    """One wrong answer on a question sheet may be a slip of the hand. The run fails until that is settled."""
    misses = [miss for r in judge.results.values() if not r.function.advisory for miss in r.misses]
    if judge.identity.kind != "answers" or len(misses) != 1 or misses[0].answer.outcome is not Outcome.VALUE:
        return
    case, place = misses[0].case, printable(misses[0].answer.message, 100)
    given = dict(zip(FUNCTIONS[case.function].parameter_names, case.arguments, strict=True))
    yield (
        f"Only one answer is wrong ({place}), so it may be a slip in typing. Key this sample in again, and "
        f"copy its result afresh: {sample_in_words(given) if case.expectation else case.call}. "
        "If the system gives the same result, the fault is the system's."
    )


def on_saved_rows(judge: Judge) -> list[str]:
    """Whether the results that are saved in a workbook follow from their entries."""
    saved = judge.saved_rows
    if saved and saved.disagreements:
        return ["What is saved in the workbook does not all agree with its entries.", *saved.disagreements]
    if saved and saved.agreeing and judge.verdict is Verdict.PASS:
        return [f"The saved results agree with their entries, in {counted(saved.agreeing, 'row')}."]
    return []
