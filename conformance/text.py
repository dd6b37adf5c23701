"""Showing other people's text safely."""


def printable(text: str, limit: int | None = None) -> str:
    """One line for a terminal: control and direction characters are spelled out, and excess is cut."""
    if limit is not None and len(text) > limit:
        text = text[: limit - 3] + "..."
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)


def counted(number: int, noun: str) -> str:
    """'1 case', '1,200 cases'."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
