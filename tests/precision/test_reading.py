"""The same counts, in the shapes in which laboratories keep them, give the same s."""

import openpyxl
import pytest

from reference_impl.counter_variation import Count, from_recounts, from_same_fields

FIRST = [12, 45.5, 100, 7, 0, 63, 101.5, 28, 19, 84, 33, 104]
SECOND = [19, 30, 102, 4.5, 2, 95, 100, 41, 11, 55, 36.5, 71]
FIRST_FIELDS = [100, 100, 42, 100, 100, 100, 20, 100, 100, 100, 100, 88]
SECOND_FIELDS = [100, 100, 65, 100, 100, 100, 31, 100, 100, 100, 100, 100]
PAIRS = list(zip(FIRST, FIRST_FIELDS, SECOND, SECOND_FIELDS, strict=True))
EQUAL = from_recounts([[Count(a), Count(b)] for a, _, b, _ in PAIRS])
UNEQUAL = from_recounts([[Count(a, f), Count(b, g)] for a, f, b, g in PAIRS])
COUNTERS = [[20, 26, 17], [55, 41, 62], [98, 130, 104], [33, 30, 45], [71, 88, 60], [12, 15, 10]]
SAME = from_same_fields([list(map(Count, row)) for row in COUNTERS])


def table(headings, *patterns):
    """Each pattern makes a line for every pair: a and b are counts, f and g fields, d and e densities."""
    lines = [
        pattern.format(i=i, a=a, f=f, b=b, g=g, d=round(a / f / 0.00785, 1), e=round(b / g / 0.00785, 1))
        for pattern in patterns
        for i, (a, f, b, g) in enumerate(PAIRS, 1)
    ]
    return "\n".join([headings, *lines]) + "\n"


def assert_gives(found, expected):
    assert [found["s"], *found["interval"], found["pairs"]] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    "headings",
    [
        "Count 1,Count 2",
        "count1,count2",
        "count_a,count_b",
        "Original,Recount",
        "first,second",
        "First count,Second count",
        "Fibers,Recount",
        "Fibres (1st),Fibres (2nd)",
        "Original Fibers,QC Fibers",
        "Count,Blind re-count",
        "Initial count,Duplicate count",
        "n1,n2",
        "January,February",
        "2026-01-05,2026-02-09",
        "Analyst 1,Analyst 2",
        "Analyst 1 count,Analyst 2 count",
        "Fibers 1,Fibers 2",
        "1st,2nd",
        "01/05/2026,02/09/2026",
        "Replicate 1,Replicate 2",
        "Erstzählung,Zweitzählung",
        "1er comptage,2e comptage",
        "Primer recuento,Segundo recuento",
        "Gennaio,Febbraio",
        "Telling 1,Telling 2",
    ],
)
def test_two_columns_of_counts(report, headings):
    assert_gives(report(table(f"Sample,{headings},Fields", "S{i},{a},{b},100")), EQUAL)
    assert_gives(report(table(f"Slide,Date,{headings},Difference", "{i},2026-01-05,{a},{b},3")), EQUAL)
    assert_gives(report(table(headings, "{a},{b}")), EQUAL)


@pytest.mark.parametrize(
    "layout",
    [
        ("Sample,Count 1,Fields 1,Count 2,Fields 2", "S{i},{a},{f},{b},{g}"),
        ("Sample,Fields 2,Fields 1,Count 1,Count 2", "S{i},{g},{f},{a},{b}"),
        ("Sample,Original,Fields,Recount,Fields", "S{i},{a},{f},{b},{g}"),
        ("Sample,Fibers,Fields,Fibers,Fields", "S{i},{a},{f},{b},{g}"),
        ("Sample,Fibers,Fields,Recount Fibers,Recount Fields", "S{i},{a},{f},{b},{g}"),
        ("Sample,Original,,Recount,\n,Fibers,Fields,Fibers,Fields", "S{i},{a},{f},{b},{g}"),
        (",Count 1,,Count 2,\nSample,Fibers,Fields,Fibers,Fields", "S{i},{a},{f},{b},{g}"),
        ("Sample,Original,Recount", "S{i},{a}/{f},{b}/{g}"),
        ("Sample,Original,Recount", "S{i},{a} in {f},{b} fibers per {g} fields"),
        ("Lame,Comptage,Recomptage", "S{i},{a} sur {f},{b} sur {g}"),
        ("Sample,Original,Fields,Recount,Fields\n,(f/mm²),,(f/mm²),", "S{i},{d},{f},{e},{g}"),
        ("Year,2026\nSample,Fibers,Fields,Fibers,Fields", "S{i},{a},{f},{b},{g}"),
        ("Acme,Fiber recounts\nSample,Fibers,Fields,Fibers,Fields", "S{i},{a},{f},{b},{g}"),
        (
            "Sample,Volume (L),Fibers,Fields,Fibers/m³",
            "A-{i},480,{a},{f},900",
            "A-{i} recount,480,{b},{g},700",
        ),
        ("Sample,Original (f/mm²),Fields,Recount (f/mm²),Recount fields", "S{i},{d},{f},{e},{g}"),
        ("Sample,Density 1,Fields 1,Density 2,Fields 2", "S{i},{d},{f},{e},{g}"),
        ("Sample,Fibers,Fields,F/mm2,Recount F/mm2,Recount Fields", "S{i},{a},{f},{d},{e},{g}"),
        ("Sample,Count 1,Fields 1,f/mm2 1,Count 2,Fields 2,f/mm2 2", "S{i},{a},{f},{d},{b},{g},{e}"),
        ("QC log\nLab:,Acme\nSample;Count 1;Fields 1;Count 2;Fields 2", "S{i};{a};{f};{b};{g}"),
        ("Slide,Fibers,Fields", "R{i},{a},{f}", "r{i},{b},{g}"),
        ("Reference slide,Date,Count,Fields", "{i},2026-01-05,{a},{f}", "{i},2026-02-09,{b},{g}"),
        ("Slide ID,Batch,Fibers,Fields", "QC-{i},B1,{a},{f}", "QC-{i},B2,{b},{g}"),
        ("Sample,Count,Fibers,Fields", "S{i},1,{a},{f}", "S{i},2,{b},{g}"),
        ("Sample,Replicate,Count,Fields", "S{i},1,{a},{f}", "S{i},2,{b},{g}"),
        ("Slide,Analyst,Fibers,Fields", "R{i},AB,{a},{f}\n,CD,{b},{g}"),
        ("Record ID,Slide,Fibers,Fields,Reference fibers", "x{i},R{i},{a},{f},50", "y{i},R{i},{b},{g},50"),
        ("Sample,Recount of,Fibers,Fields,Volume", "A-{i},,{a},{f},480", "Q{i},A-{i},{b},{g},"),
        ("Sample,Count 1,Fields 1,Count 2,Fields 2", "S{i},{a:.3E},{f:.2E},{b} fibers,{g}"),
        (
            "Method:,Fiber count\nDate:,2026\nAcme,Fiber recounts\nSlide,Fibers,Fields",
            "R{i},{a},{f}",
            "R{i},{b},{g}",
        ),
        (
            "Sample,Parameter,Value",
            "A-{i},Fibers,{a}\nA-{i},Fields,{f}",
            "A-{i} recount,Fibers,{b}\nA-{i} recount,Fields,{g}",
        ),
        ("Slide,Fibers/Fields", "R{i},{a}/{f}", "R{i},{b}/{g}"),
        ("Sample,Fibers,Fields,Volume (L),Fibers/cc", "A-{i},{a},{f},480,0.1", "A-{i} recount,{b},{g},,"),
        ("Sample,Fibers,Fields,Volume (L)", "A-{i} (QC),{b},{g},480", "A-{i},{a},{f},480"),
        ("Sample,Fibers,Fields,Volume (L)", "A-{i},{a},{f},480\nRecount,{b},{g},"),
        ("Sample,Fibers,Fields,Volume (L)", "A-{i},{a},{f},480", "A-{i}R,{b},{g},480"),
        ("Sample,Fibers,Fields,Volume (L)", "A-{i},{a},{f},480", "A-{i},{b},{g},480", "A-{i},9,100,960"),
        ("Sample,Type,Fibers,Fields,Volume", "A-{i},Area,{a},{f},480", "A-{i},Recount,{b},{g},"),
        (
            "Job,Sample,Fibers,Fields",
            "J{i},1,{a},{f}\n,1 dup,{b},{g}\nJ{i},Field blank,1,100\nJ{i},Field blank,0,100",
        ),
    ],
    ids=lambda layout: " ".join(layout),
)
def test_other_shapes(report, layout):
    assert_gives(report(table(*layout)), UNEQUAL)


@pytest.mark.parametrize(
    ("slide", "analyst", "sample", "first", "again"),
    [
        ("Lame", "Analyste", "Échantillon", "Fibres,Champs", "Fibres recomptage,Champs recomptage"),
        ("Präparat", "Prüfer", "Probe", "Fasern,Felder", "Fasern Nachzählung,Felder Nachzählung"),
        ("Portaobjetos", "Analista", "Muestra", "Fibras,Campos", "Fibras duplicado,Campos duplicado"),
        ("Vetrino", "Operatore", "Campione", "Fibre,Campi", "Fibre riconteggio,Campi riconteggio"),
        ("Preparaat", "Analist", "Monster", "Vezels,Velden", "Vezels hertelling,Velden hertelling"),
        ("Lâmina", "Analista", "Amostra", "Fibras,Campos", "Fibras recontagem,Campos recontagem"),
    ],
)
def test_other_languages(report, slide, analyst, sample, first, again):
    assert_gives(report(table(f"{sample},{first},{again}", "S{i},{a},{f},{b},{g}")), UNEQUAL)
    found = report(table(f"{slide},{analyst},{first}", "R{i},AB,{a},{f}", "R{i},CD,{b},{g}"))
    assert_gives(found, UNEQUAL)
    assert [each["analyst"] for each in found["analysts"]] == ["AB", "CD"]


def test_a_later_table_has_its_own_columns_but_a_void_row_starts_none(report):
    first = table("Slide,Count 1,Fields 1,Count 2,Fields 2", "S{i},{a},{f},{b},{g}").splitlines()
    later = table("Slide,Fields,Fibers,Fields,Fibers", "S{i},{f},{a},{g},{b}").splitlines()
    found = report("\n".join([*first[:4], "X,Overload,void,Lost,void", *first[4:7], later[0], *later[7:]]))
    assert_gives(found, UNEQUAL)
    assert {each["line"] for each in found["skipped"]} == {5}


def test_samples_across_the_sheet_are_not_taken_for_counters(report):
    rows = table("Sample,Fibers,Fields", "A-{i},{a},{f}", "A-{i} recount,{b},{g}").splitlines()
    across = zip(*(row.split(",") for row in rows), strict=True)
    assert_gives(report("\n".join(map(",".join, across))), UNEQUAL)


def test_repeated_headings_totals_and_footers_are_not_counts(report):
    lines = table("Sample,Count 1,Count 2", "S{i},{a},{b}").splitlines()
    lines[6:6] = ["Page 1 of 2", lines[0]]
    found = report("\n".join([*lines, "Mean,49.8,47.3", "SD,37.1,38.0", "Reviewed by:,AB"]))
    assert_gives(found, EQUAL)


def test_recounts_on_a_worksheet_of_their_own(report, tmp_path):
    book = openpyxl.Workbook()
    recounts = book.create_sheet("Recounts")
    book.active.append(["Sample", "Fibers", "Fields", "Volume (L)"])
    recounts.append(["Sample", "Fibers", "Fields"])
    for i, (a, f, b, g) in enumerate(PAIRS):
        book.active.append([f"A-{i}", a, f, 480])
        recounts.append([f"A-{i}", b, g])
    book.create_sheet("Read me").append(["Kept by the QC officer"])
    book.save(tmp_path / "log.xlsx")
    found = report(None, name="log.xlsx")
    assert_gives(found, UNEQUAL)
    assert any('"Read me" was not read' in note for note in found["notes"])


def counters(headings, title=""):
    return title + headings + "\n" + "".join(f"{i},{a},{b},{c}\n" for i, (a, b, c) in enumerate(COUNTERS, 1))


@pytest.mark.parametrize(
    "names", ["Counter A,Counter B,Counter C", "Lab 1,Lab 2,Lab 3", "AB,DL,Okafor", "A,B,C"]
)
def test_one_column_a_counter_is_taken_for_the_same_fields_and_says_so(report, names):
    found = report(counters(f"Slide,{names}"))
    assert_gives(found, SAME)
    assert found["same_fields_source"] == "assumed"
    assert "--different-fields" in found["notes"][0]
    assert [each["analyst"] for each in found["analysts"]] == names.split(",")


def test_one_column_a_slide(report):
    rows = [f"{name},{','.join(map(str, row))}" for name, *row in zip("XYZ", *COUNTERS, strict=True)]
    assert_gives(report("\n".join(["Counter," + ",".join(f"Slide {i}" for i in range(6)), *rows])), SAME)


@pytest.mark.parametrize(
    ("title", "options", "same", "source"),
    [
        ("", [], False, "assumed"),
        ("", ["--same-fields"], True, "option"),
        ("Relocatable slides\n", [], True, "file"),
        ("All counted the same 100 fields\n", [], True, "file"),
        ("Recounts are not of the same fields\n", [], False, "file"),
        ("Same fields:,no\n", [], False, "file"),
        ("Comptage des mêmes champs\n", [], True, "file"),
        ("Nicht dieselben Zählfelder\n", [], False, "file"),
        ("Recuento en campos diferentes\n", [], False, "file"),
        ("Same fields\n", ["--different-fields"], False, "option"),
    ],
)
def test_who_says_whether_the_fields_were_the_same(report, title, options, same, source):
    found = report(counters("Slide,Count 1,Count 2,Count 3", title), *options)
    assert (found["same_fields"], found["same_fields_source"]) == (same, source)
    assert_gives(found, SAME if same else from_recounts([list(map(Count, row)) for row in COUNTERS]))


def test_columns_can_be_named(report):
    text = table("Ident,Alpha,Beta,Gamma,Delta", "S{i},{a},{f},{b},{g}")
    named = ["count=Alpha", "count=D", "fields=3", "fields=Delta"]
    assert_gives(report(text, *(f"--column={each}" for each in named)), UNEQUAL)


def test_densities_use_the_stated_graticule_or_the_option(report):
    rows = "".join(f"S,{a / 1.5:.1f},{b / 1.5:.1f}\n" for a, _, b, _ in PAIRS)
    text, options = f"Sample,Original,Recount\n{rows}", ["--densities", "--fields=100"]
    assert_gives(report(f"Graticule area: 0.015 mm2\n{text}", *options), EQUAL)
    assert_gives(report(text, *options, "--field-area=0.015"), EQUAL)


def test_unusable_counts_are_listed_and_left_out(report):
    text = table("Sample,Count 1,Count 2,Fields", "S{i},{a},{b},100")
    found = report(text + "X1,Overload,12,100\nX2,<5.5,3,100\nX3,-4,3,100\nX4,5,,0\nX5,0,0,100\nX6,8,,100\n")
    assert_gives(found, EQUAL)
    assert [each["line"] for each in found["skipped"]] == [14, 15, 16, 17]


@pytest.mark.parametrize(
    ("layout", "options", "message"),
    [
        (("Sample,Original,Recount", "S{i},{d},{e}"), [], "--densities"),
        (("Sample,Density 1,Density 2", "S{i},{d},{e}"), [], "give --fields"),
        (("Sample,Original f/cc,Recount f/cc", "S{i},0.{i},0.2"), [], "fibers/cc can't be used"),
        (("Sample,Fibers,Fields", "S{i},{a},{f}"), [], "Too few recounts"),
        (("Fibers,Fields", "{a},{f}"), [], "no column names the slide"),
        (("Sample,Fibers,Total fibers,Fields", "S{i},{a},{a},{f}"), [], "one count in two forms"),
        (("Slide,Field,Fibers", "R,{i},{a}"), [], "single fields"),
        (
            ("Sample,Count 1,Count 2", "S{i},{a}/{f},{b}/{g}"),
            ["--same-fields"],
            "different numbers of fields",
        ),
        (("Sample,Count 1,Count 2,Same fields", "S,{a},{b},yes", "S,{a},{b},no"), [], "can't be pooled"),
        (("Sample,Count 1,Count 2", "S{i},{a},{b}"), ["--column=count=Third"], '"Third"'),
        (("Sample,Count 1,Count 2", "S{i},{a},{b}"), ["--sheet=QC"], "no worksheet"),
    ],
)
def test_what_cant_be_used_is_refused_with_its_cause(command, layout, options, message):
    status, printed = command(table(*layout), *options)
    assert status == 2
    assert message in printed


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("Count 1,Count 2\n" + "100,102.5\n101,100\n40,55\n" * 4, "stopped at 100 fibers"),
        ("Fibers,Fields,Recount\n" + "100,40,102.5\n101,25,100\n40,100,55\n" * 4, "stopped at 100 fibers"),
        (table("Results in fibres/mm²\nOriginal,Recount", "{a},{b}"), "--densities"),
    ],
    ids=["no fields", "shared fields", "densities"],
)
def test_a_sign_that_the_reading_is_wrong_is_a_warning(report, text, doubt):
    assert doubt in report(text)["warnings"][0]


def test_columns_of_numbers_that_were_passed_over_are_named(report):
    assert 'Not used: D "SD".' in report(counters("Slide,AB,CD,SD"))["notes"][-1]
