"""Question sheets for systems that can't be called, and judging them once they are filled in."""

from conformance.candidates.answer_sheet.candidate import AnswerSheet

__all__ = ["AnswerSheet"]
