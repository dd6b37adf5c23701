"""The language files."""

import pytest

from conformance.lab.printed import Role, read_value
from conformance.lab.vocabulary import TOPICS, languages, may_mean, wording
from tests.reading.conftest import plain


@pytest.mark.parametrize("topic", ["", *TOPICS])
@pytest.mark.parametrize("code", ["de", "en", "es", "fr", "it", "nl", "pt"])
def test_a_language_uses_the_meanings_of_english_and_each_entry_is_found(code, topic):
    meanings = languages(topic)[code]
    assert meanings.keys() <= languages()["en"].keys() | languages(topic)["en"].keys()
    for meaning, entries in meanings.items():
        for entry in entries:
            assert "*" not in entry or " " not in entry, entry
            assert meaning in wording(entry.replace("*", "zz"), topic).meanings, entry


def test_a_topics_words_count_only_for_that_topic():
    assert wording("Original fibers", "recounts").has("first", "fibers")
    assert wording("Original").meanings == wording("Original", "workbooks").meanings == set()


@pytest.mark.parametrize("meaning", ["blank", "recount", "clearance", "excursion", "ditto"])
def test_the_quick_test_misses_no_entry(meaning):
    texts = {
        f"Room 2 {entry.replace('*', 'zz')}"
        for each in languages().values()
        for entry in each.get(meaning, ())
    }
    assert may_mean({*texts, "Room 2"}, meaning) == texts


@pytest.mark.parametrize(
    ("cell", "says"),
    [
        *(
            (cell, "ND")
            for cell in (
                "None detected",
                "<LOD",
                "nicht nachweisbar",
                "< NWG",
                "non rilevato",
                "non détecté",
                "no detectado",
                "niet aantoonbaar",
                "não detetado",
            )
        ),
        *(
            (cell, "<0.01")
            for cell in ("less than 0.01", "ND (<0.01)", "kleiner als 0.01", "inferiore a 0.01")
        ),
        ("Detected", "?"),
        ("Below PEL", "?"),
        ("> 0.01", "?"),
        ("n.v.t.", None),
    ],
)
def test_words_in_place_of_a_result(cell, says):
    assert plain(read_value(cell, Role("result", "concentration"), None, ".")) == says
