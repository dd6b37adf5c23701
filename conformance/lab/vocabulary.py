"""What the words on a lab's sheet mean. The words are data, in `languages`: a TOML file for each language.

Code asks for meanings, such as "fibers" or "limit", and never for a word. `en.toml` lists every meaning.
A topic adds words that count only for the callers who name it, since a word that is known tips the balance
between two headings, and a phrase hides its single words.
"""

import functools
import re
import tomllib
import unicodedata
from collections.abc import Collection
from importlib import resources
from typing import Any, NamedTuple

TOPICS = ("recounts", "workbooks")

_CAMEL_CASE = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")
_SPELLINGS = {
    "fibre": "fiber",
    "n°": "no ",
    "/": " per ",
    "#": " no ",
    "≤": "<",
    "≥": ">",
    "✓": "✔",
    "✗": "✘",
}
_WORD = re.compile(r"[^\W_]+")
_WORD_OR_SIGN = re.compile(r"[^\W_]+|[<>%✔✘]")
_LETTERS = re.compile(r"[^\W\d_]+")
_NUMBER = frozenset({"number"})
_LONGEST_TEXT = 1000


class Word(NamedTuple):
    """A word, or a phrase that is listed as one, with all that it can mean."""

    text: str
    meanings: frozenset[str]

    def means(self, meanings: str) -> bool:
        """Whether it has any of these meanings, which spaces separate."""
        return not self.meanings.isdisjoint(_named(meanings))


class Wording(NamedTuple):
    """A heading, a cell or a sentence, as its words."""

    words: tuple[Word, ...]
    meanings: frozenset[str]

    def has(self, *groups: str) -> bool:
        """Whether it has a meaning from each group: `has("limit", "lower upper")`."""
        return not any(map(self.meanings.isdisjoint, map(_named, groups)))

    def has_run(self, *groups: str) -> bool:
        """Whether neighbouring words have a meaning from each group, in this order."""
        runs = zip(*(self.words[at:] for at in range(len(groups))), strict=False)
        return any(all(map(Word.means, run, groups)) for run in runs)

    def only(self, meanings: str) -> bool:
        """Whether each word has one of these meanings, or is a filler such as "of"."""
        return all(word.means(meanings) or "filler" in word.meanings for word in self.words)

    @property
    def is_known(self) -> bool:
        """Whether every word has a meaning."""
        return all(word.meanings for word in self.words)

    def after_last(self, meanings: str) -> "Wording":
        """The words after the last one with any of these meanings."""
        start = max((at + 1 for at, word in enumerate(self.words) if word.means(meanings)), default=0)
        return _of_words(self.words[start:])

    def denies(self, meanings: str) -> bool:
        """Whether a word such as "not" comes shortly before the first word with one of these meanings."""
        at = next((index for index, word in enumerate(self.words) if word.means(meanings)), 0)
        pairs = zip(self.words[:at], self.words[1:], strict=False)
        before = [
            word
            for word, following in pairs
            # The "No." of "Job No. 12" denies nothing.
            if not (word.means("name") and any(map(str.isdigit, following.text)))
            and (word.means("not") or not word.means("filler"))
        ]
        return any(word.means("not") for word in before[-3:])


class _Dictionary(NamedTuple):
    phrases: dict[tuple[str, ...], frozenset[str]]
    longest: dict[str, int]
    """For each word that starts a phrase, the length of the longest."""
    parts: list[tuple[str, str]]
    """Each entry with a "*", with "^" and "$" for the ends of the word that it holds to, and its meaning."""


def words(text: str) -> str:
    """Lower-case words without accents or punctuation: "Fibres/mm²" becomes "fibers per mm2"."""
    return " ".join(_WORD.findall(_plain(text)))


@functools.lru_cache(maxsize=8192)
def wording(text: str, topic: str = "") -> Wording:
    """The words of a text. The longest listed phrase is taken first, so "media blank" is not about a mean."""
    dictionary, found, at = _dictionary(topic), [], 0
    spelled = tuple(_WORD_OR_SIGN.findall(_plain(text[:_LONGEST_TEXT])))
    while at < len(spelled):
        phrase = spelled[at : at + dictionary.longest.get(spelled[at], 1)]
        while len(phrase) > 1 and phrase not in dictionary.phrases:
            phrase = phrase[:-1]
        meanings = dictionary.phrases[phrase] if len(phrase) > 1 else _of_word(phrase[0], topic)
        found.append(Word(" ".join(phrase), meanings))
        at += len(phrase)
    return _of_words(tuple(found))


def _of_words(found: tuple[Word, ...]) -> Wording:
    return Wording(found, frozenset().union(*(word.meanings for word in found)))


@functools.lru_cache(maxsize=4096)
def unglued(word: str) -> str:
    """A database's name for a column as words: "SAMPLEID" becomes "sample id". Empty if it is none."""
    word, listed = _plain(word), _dictionary("").phrases
    if (word,) in listed:
        return word
    for cut in range(len(word) - 2, 2, -1):
        if (word[:cut],) in listed and (rest := unglued(word[cut:])):
            return f"{word[:cut]} {rest}"
    return ""


def has_english(text: str, meanings: str) -> bool:
    """Whether a text has an English word with one of these meanings."""
    return any(word.text in _english(meanings) for word in wording(text).words)


@functools.cache
def _english(meanings: str) -> set[str]:
    english = languages()["en"]
    return {words(entry) for meaning in _named(meanings) for entry in english[meaning]}


def may_mean(texts: Collection[str], meanings: str) -> set[str]:
    """Those of many texts that may have one of these meanings. It is far quicker than wording each."""
    plain = _plain("\0".join(texts))
    present = set(_LETTERS.findall(plain))
    wanted = {max(letters, key=len) for letters in _phrases_of(meanings) if present.issuperset(letters)}
    for part, meaning in _dictionary("").parts:
        if meaning in _named(meanings) and (letters := part.strip("^$")) in plain:
            wanted |= {word for word in present if letters in word}
    if not wanted:
        return set()
    if plain.count("\0") >= len(texts):
        return set(texts)
    each = zip(texts, plain.split("\0"), strict=True)
    return {text for text, spelled in each if not wanted.isdisjoint(_LETTERS.findall(spelled))}


@functools.cache
def _phrases_of(meanings: str) -> list[list[str]]:
    phrases = _dictionary("").phrases.items()
    return [_LETTERS.findall(" ".join(phrase)) for phrase, own in phrases if own & _named(meanings)]


def _plain(text: str) -> str:
    text = _CAMEL_CASE.sub(" ", text.replace("Â", ""))  # "Â" is what a wrong encoding puts before "²"
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text)
        for char in set(text):
            if unicodedata.category(char) in ("Mn", "Cf"):
                text = text.replace(char, "")
    text = text.casefold()
    for written, read in _SPELLINGS.items():
        text = text.replace(written, read)
    return text


@functools.lru_cache(maxsize=8192)
def _of_word(word: str, topic: str) -> frozenset[str]:
    listed = _dictionary(topic).phrases.get((word,), frozenset())
    if word.isdecimal():
        return listed | _NUMBER
    marked = f"^{word}$"
    return listed.union([meaning for part, meaning in _dictionary(topic).parts if part in marked])


@functools.cache
def _named(meanings: str) -> frozenset[str]:
    named = frozenset(meanings.split())
    if unknown := named.difference(_NUMBER, _files()["en"], *(_files()["en"][topic] for topic in TOPICS)):
        raise KeyError(f"No language has the meaning {min(unknown)}")
    return named


@functools.cache
def _files() -> dict[str, dict[str, Any]]:
    files = [each for each in (resources.files(__package__) / "languages").iterdir() if ".toml" in each.name]
    return {
        file.name.removesuffix(".toml"): tomllib.loads(file.read_text(encoding="utf-8")) for file in files
    }


def languages(topic: str = "") -> dict[str, dict[str, list[str]]]:
    """For each language's code, the entries of each meaning: the common ones, or those that a topic adds."""
    return {
        code: {
            meaning: [entry.strip() for entry in entries.split(",")]
            for meaning, entries in (file.get(topic, {}) if topic else file).items()
            if isinstance(entries, str)
        }
        for code, file in _files().items()
    }


@functools.cache
def _dictionary(topic: str) -> _Dictionary:
    phrases: dict[tuple[str, ...], frozenset[str]] = {}
    parts = []
    for language in (*languages().values(), *(languages(topic).values() if topic else ())):
        for meaning, entries in language.items():
            for entry in entries:
                phrase = tuple(_WORD_OR_SIGN.findall(_plain(entry)))
                if "*" in entry:
                    parts.append(("^" * (entry[0] != "*") + phrase[0] + "$" * (entry[-1] != "*"), meaning))
                else:
                    phrases[phrase] = phrases.get(phrase, frozenset()) | {meaning}
    return _Dictionary(phrases, {phrase[0]: len(phrase) for phrase in sorted(phrases, key=len)}, parts)
