"""A PDF is read as a person sees it: its forms' values, and nothing that is hidden."""

import io

import pypdf
import pytest
from pypdf.generic import DecodedStreamObject, NameObject, read_object
from reportlab.pdfgen.canvas import Canvas

from conformance.sheets import read_sheets
from tests.sheets.printers import plain

TABLE = [["Sample", "Fibers", "Fields", "f/cc"], ["A-1", "24", "100", "0.012"], ["A-2", "30", "100"]]
RESULT = "BT /F1 12 Tf 290 668 Td (0.015) Tj ET"
BOX = "285 664 60 15 re f"


def parsed(source, **objects):
    """A PDF object from its text. A name such as /on stands for the object that is given as `on`."""

    def filled(value):
        if isinstance(value, dict):
            value.update({key: filled(item) for key, item in value.items()})
        elif isinstance(value, list):
            value[:] = map(filled, value)
        return objects.get(value[1:], value) if isinstance(value, NameObject) else value

    return filled(read_object(io.BytesIO(source.encode() + b" "), None))


class Report:
    """A table whose last result is left for the test to draw."""

    def __init__(self, path):
        canvas = Canvas(str(path))
        for line, row in enumerate(TABLE):
            for column, text in enumerate(row):
                canvas.drawString(50 + 80 * column, 700 - 16 * line, text)
        canvas.save()
        self.path, self.writer = path, pypdf.PdfWriter(clone_from=path)
        self.page = self.writer.pages[0]

    def add(self, source, content=None, **objects):
        added = parsed(source, **objects)
        if content is not None:
            stream = DecodedStreamObject()
            stream.update(added)
            stream.set_data(content.encode())
            added = stream
        return self.writer._add_object(added)

    def form(self, content, more="", **objects):
        source = f"<< /Subtype /Form /BBox [285 664 345 679] /Resources /own {more} >>"
        return self.add(
            source, content, own=parsed("<< /Font /f >>", f=self.page["/Resources"]["/Font"]), **objects
        )

    def result(self, content=""):
        drawn = self.page.get_contents().get_data().decode()
        self.page[NameObject("/Contents")] = self.add("<< >>", f"{drawn}\n{content}")
        self.writer.write(self.path)
        *above, last = map(plain, read_sheets(self.path)[0].rows)
        assert [*above, last[:3]] == TABLE
        return "|".join(last[3:])


@pytest.fixture
def report(tmp_path):
    return Report(tmp_path / "report.pdf")


@pytest.mark.parametrize(
    ("content", "is_seen"),
    [
        (f"0.99 g {RESULT}", False),
        (f"/DeviceGray cs 1 sc {RESULT}", False),
        (f"/Ink cs 1 scn {RESULT}", True),
        (f"0 0 0.5 rg {BOX} {RESULT}", False),
        (f"0 0 0.5 rg {BOX} 1 g {RESULT}", True),
        (f"0 g {BOX} 1 g {BOX} 0 g {RESULT}", True),
        (f"q 285 664 60 15 re 286 665 58 13 re W* n {BOX} Q {RESULT}", True),  # a frame
        (f"q 285 664 60 15 re W n /Gradient sh Q 1 g {RESULT}", True),
        (f"/Clear gs {RESULT}", False),
        ("/Clear gs /Group Do", False),
        ("/Group Do", True),
        (RESULT.replace("12 Tf", "0.5 Tf"), False),
        (RESULT.replace("Tf", "Tf 3 Tr"), False),
    ],
)
def test_colour_opacity_and_size(report, content, is_seen):
    opacities = parsed("<< /Clear << /ca 0 >> /Solid << /ca 1 >> >>")
    group = report.form(f"/Solid gs {RESULT}", "/Group << /S /Transparency >>")
    group.get_object()["/Resources"][NameObject("/ExtGState")] = opacities
    source = "<< /ExtGState /opacities /XObject << /Group /group >> /ColorSpace << /Ink [/Separation] >> >>"
    report.page["/Resources"].update(parsed(source, opacities=opacities, group=group))
    assert report.result(content) == "0.015" * is_seen


@pytest.mark.parametrize("settings", ["/OFF [/off]", "/BaseState /OFF /ON [/on]"])
@pytest.mark.parametrize("way", ["marked", "cover", "form", "annotation"])
@pytest.mark.parametrize(
    ("owner", "is_shown"),
    [
        ("/on", True),
        ("/off", False),
        ("<< /Type /OCMD /OCGs [/on /off] >>", True),
        ("<< /Type /OCMD /OCGs [/on /off] /P /AllOn >>", False),
        ("<< /Type /OCMD /OCGs /off /P /AnyOff >>", True),
        ("<< /Type /OCMD /VE [/And /on [/Not /off]] >>", True),
        ("<< /Type /OCMD /VE [/Or /off [/Not /on]] >>", False),
    ],
)
def test_layers(report, settings, way, owner, is_shown):
    layers = {name: report.add("<< /Type /OCG /Name (Results) >>") for name in ("on", "off")}
    report.writer.root_object.update(parsed(f"<< /OCProperties << /D << {settings} >> >> >>", **layers))
    form = report.form(RESULT, f"/OC {owner}", **layers)
    source = f"<< /Properties << /L {owner} >> /XObject << /X /form >> >>"
    report.page["/Resources"].update(parsed(source, form=form, **layers))
    if way == "annotation":
        source = f"[<< /Subtype /FreeText /Rect [285 664 345 679] /AP << /N /look >> /OC {owner} >>]"
        report.page[NameObject("/Annots")] = parsed(source, look=report.form(RESULT), **layers)
    content = {
        "marked": f"/OC /L BDC /Span BMC EMC {RESULT} EMC",
        "cover": f"{RESULT} /OC /L BDC 1 g {BOX} EMC",
        "form": "/X Do",
    }
    assert report.result(content.get(way, "")) == "0.015" * (is_shown != (way == "cover"))


LOOK, SCRIPT = "/AP << /N /look >>", "/AA << /F << /S /JavaScript /JS (round) >> >>"


@pytest.mark.parametrize(
    ("field", "is_redrawn", "expected"),
    [
        ("/V (0.002)", False, "0.002"),
        ("/V (0.002) /Q 1 /DA (/Helv 0 Tf)", False, "0.002"),
        ("/V (0.002) /Ff 4096", False, "0.002"),
        ("/Parent << /V (0.002) >>", False, "0.002"),
        ("/FT /Ch /V (b) /Opt [[(a) (ND)] [(b) (<0.01)]]", False, "<0.01"),
        ("/V (0.002) /F 2", False, ""),
        (f"/V (0.015) {LOOK}", False, "0.015"),
        (f"/V (0.002) {LOOK}", False, "?0.015"),
        (f"/V (0.002) {LOOK}", True, "0.002"),
        (f"/V () {LOOK}", True, ""),
        (f"/V (0.01496) {LOOK} {SCRIPT}", True, "0.015"),
        (f"/V (0.01496) {SCRIPT}", True, "?0.01496"),
    ],
)
def test_form_fields(report, field, is_redrawn, expected):
    kind = "" if "/FT" in field else "/FT /Tx"
    source = f"[<< /Subtype /Widget /Rect [285 664 345 679] {kind} {field} >>]"
    report.page[NameObject("/Annots")] = parsed(source, look=report.form(RESULT))
    report.writer.root_object.update(
        parsed(f"<< /AcroForm << /NeedAppearances {str(is_redrawn).lower()} >> >>")
    )
    assert report.result() == expected


@pytest.mark.parametrize(
    ("kind", "look", "expected"),
    [("Square", f"1 g {BOX}", ""), ("StrikeOut", "288 672 m 325 672 l S", "?0.015")],
)
def test_marks_over_a_number(report, kind, look, expected):
    source = f"[<< /Subtype /{kind} /Rect [285 664 345 679] /AP << /N /look >> >>]"
    report.page[NameObject("/Annots")] = parsed(source, look=report.form(look))
    assert report.result(RESULT) == expected
