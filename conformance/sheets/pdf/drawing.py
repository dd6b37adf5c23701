"""Following a page's instructions (ISO 32000, chapters 8 and 9), to learn what a reader sees and where."""

import math
from copy import copy
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from pypdf.generic import ContentStream, DecodedStreamObject

from conformance.sheets import limits
from conformance.sheets.cells import SheetError
from conformance.sheets.pdf.fonts import Font
from conformance.sheets.pdf.form_fields import field_runs
from conformance.sheets.pdf.geometry import Box
from conformance.sheets.pdf.layers import Layers
from conformance.sheets.pdf.marks import BLACK, WHITE, Colour, Drawing, Patch, Run, look_alike
from conformance.sheets.pdf.streams import appearances, entry, instructions, refuse_large_page

Matrix = tuple[float, ...]
_IDENTITY = (1.0, 0.0, 0.0, 1.0, 0.0, 0.0)
_Y_DOWN = (1.0, 0.0, 0.0, -1.0, 0.0, 0.0)
_THICKEST_RULE = 3.0
_INVISIBLE_MODES = (3, 7)  # as of the recognised text that lies hidden in a scan
_SMALLEST_TEXT = 1.2  # points
_LEAST_OPACITY = 0.02
_TEXT_SETTINGS = {b"Tc": "letter_gap", b"Tw": "word_gap", b"Tz": "stretch", b"TL": "leading"}
_TEXT_SETTINGS |= {b"Ts": "rise", b"Tr": "mode"}
_PLAIN_SPACES = ("/DeviceGray", "/DeviceRGB", "/DeviceCMYK", "/CalGray", "/CalRGB", "/ICCBased")
_STROKES = (b"S", b"s", b"B", b"B*", b"b", b"b*")
_FILLS = (b"f", b"F", b"f*", b"B", b"B*", b"b", b"b*")


@dataclass
class _State:
    matrix: Matrix
    clip: Box
    font: Font | None = None
    size: float = 0
    letter_gap: float = 0
    word_gap: float = 0
    stretch: float = 100
    leading: float = 0
    rise: float = 0
    mode: float = 0
    colour: Colour = BLACK
    has_plain_colours: bool = True
    """Whether its colours are given as grey, RGB or CMYK."""
    opacity: float = 1
    group_opacity: float = 1
    """That of the form which is being drawn, as a whole."""
    is_masked: bool = False
    """Whether a mask, a blend or a clip that is no plain box may let the page show through."""

    @property
    def is_opaque(self) -> bool:
        return self.opacity * self.group_opacity == 1 and not self.is_masked


class Document:
    """What a file's pages share."""

    def __init__(self, catalog: Any) -> None:
        self.fonts: dict[int, Font] = {}
        self.layers = Layers(catalog)
        self.form = entry(catalog, "/AcroForm")


def draw(page: Any, document: Document) -> Drawing:
    """What a page shows."""
    drawing = Drawing(_bounds(page.cropbox, _Y_DOWN))
    pen = _Pen(drawing, document)
    pen.follow(entry(page, "/Contents"), entry(page, "/Resources"))
    for annotation, look in appearances(page):
        if not document.layers.hide(entry(annotation, "/OC")):
            pen.draw_annotation(annotation, look)
    return drawing


class _Pen:
    def __init__(self, drawing: Drawing, document: Document) -> None:
        self.drawing, self.document, self.fonts = drawing, document, document.fonts
        self.is_hidden = False
        """Whether what is being drawn is in a hidden layer."""
        self.state = _State(_Y_DOWN, drawing.paper)
        self.line: Matrix = _IDENTITY
        self.advance = 0.0
        self.text_objects = self.bytes_followed = 0
        self.path: list[list[tuple[float, float]]] = []
        self.is_curved = self.will_clip = False

    def follow(self, contents: Any, resources: Any) -> None:
        stream = DecodedStreamObject()
        stream.set_data(instructions(contents))
        self.bytes_followed += len(stream.get_data())
        refuse_large_page(self.bytes_followed)
        saved: list[_State] = []
        marked = [self.is_hidden]
        for operands, operator in ContentStream(stream, None, "bytes").operations:
            if operator == b"q":
                saved.append(copy(self.state))
            elif operator == b"Q":
                self.state = saved.pop() if saved else self.state
            elif operator in (b"BMC", b"BDC"):
                marked.append(self.is_hidden)
                if operands[:1] == ["/OC"] and isinstance(operands[-1], str):
                    self.is_hidden |= self.document.layers.hide(entry(resources, "/Properties", operands[-1]))
            elif operator == b"EMC":
                self.is_hidden = marked.pop() if marked[1:] else self.is_hidden
            elif operator[:1] in b"T'\"" or operator == b"BT":
                self._text(operator, operands, resources)
            else:
                self._graphics(operator, operands, resources)
        self.is_hidden = marked[0]

    def draw_annotation(self, annotation: Any, look: Any) -> None:
        runs, before = self.drawing.runs, len(self.drawing.runs)
        target = _bounds(annotation["/Rect"], _IDENTITY)
        if not target.area:
            return
        if look is not None and (source := _bounds(look["/BBox"], _form_matrix(look))).area:
            across = (target.right - target.left) / (source.right - source.left)
            up = (target.bottom - target.top) / (source.bottom - source.top)
            fitted = (across, 0, 0, up, target.left - across * source.left, target.top - up * source.top)
            self.state = _State(_product(fitted, _Y_DOWN), self.drawing.paper)
            self.draw_form(look, entry(self.document.form, "/DR"))
        if entry(annotation, "/Subtype") == "/Widget":
            self.text_objects += 1
            shown = field_runs(
                annotation, _bounds(annotation["/Rect"], _Y_DOWN), runs[before:], self.document.form
            )
            self._count(sum(len(run.glyphs) for run in shown if not run.text_object))
            runs[before:] = [run._replace(text_object=run.text_object or self.text_objects) for run in shown]

    def _count(self, characters: int) -> None:
        self.drawing.characters += characters
        if self.drawing.characters > limits.MAX_PDF_PAGE_CHARACTERS:
            raise SheetError(limits.past(limits.MAX_PDF_PAGE_CHARACTERS, "characters on one page"))

    def draw_form(self, form: Any, resources: Any) -> None:
        outer, self.state = self.state, copy(self.state)
        self.state.matrix = _product(_form_matrix(form), outer.matrix)
        if "/Group" in form:
            self.state.opacity, self.state.group_opacity = 1, outer.opacity * outer.group_opacity
        if "/BBox" in form:
            self.state.clip = outer.clip.within(_bounds(form["/BBox"], self.state.matrix))
        self.follow(form, entry(form, "/Resources") or resources)
        self.state = outer

    def _text(self, operator: bytes, operands: Any, resources: Any) -> None:
        state = self.state
        match operator:
            case b"BT":
                self.line, self.advance = _IDENTITY, 0
                self.text_objects += 1
            case b"Tf":
                font = entry(resources, "/Font", operands[0])
                if font is not None and id(font) not in self.fonts:
                    self.fonts[id(font)] = Font(font)
                state.font, state.size = self.fonts.get(id(font)), float(operands[1])
            case b"Tm":
                self.line, self.advance = tuple(map(float, operands)), 0
            case b"Td" | b"TD":
                state.leading = -float(operands[1]) if operator == b"TD" else state.leading
                self._new_line(*map(float, operands))
            case b"T*":
                self._new_line(0, -state.leading)
            case b"Tj" | b"TJ":
                self._show(operands[0] if operator == b"TJ" else operands)
            case b"'" | b'"':
                if operator == b'"':
                    state.word_gap, state.letter_gap = map(float, operands[:2])
                self._new_line(0, -state.leading)
                self._show(operands[-1:])
            case _ if operator in _TEXT_SETTINGS:
                setattr(state, _TEXT_SETTINGS[operator], float(operands[0]))

    def _new_line(self, across: float, up: float) -> None:
        self.line, self.advance = _product((1, 0, 0, 1, across, up), self.line), 0

    def _show(self, items: list[Any]) -> None:
        state = self.state
        if state.font is None:
            raise ValueError("text is shown in a font that the file lacks")
        a, b, c, d, x, y = _product((1, 0, 0, 1, 0, state.rise), _product(self.line, state.matrix))
        quarters = math.atan2(b, a) / (math.pi / 2)
        turn = round(quarters) % 4
        start, baseline, _, _ = Box(x, y, x, y).turned(turn)
        scale, stretch = math.hypot(a, b), state.stretch / 100
        # A small gap spaces out a word's letters. A large one is a way of jumping to the next column.
        spacing = state.letter_gap if abs(state.letter_gap) < 0.3 * state.size else 0
        glyphs = []
        for item in items:
            if isinstance(item, int | float):
                self.advance -= item / 1000 * state.size * stretch
                continue
            shown = state.font.glyphs(item if isinstance(item, bytes) else item.original_bytes)
            self._count(len(shown))
            for text, ems, is_space in shown:
                left, width = start + self.advance * scale, ems * state.size
                glyphs.append((text, left, left + (width + spacing) * stretch * scale))
                self.advance += (width + state.letter_gap + state.word_gap * is_space) * stretch
        size = abs(state.size * (a * d - b * c)) / scale if scale else 0
        opacity = (1 if state.mode else state.opacity) * state.group_opacity
        is_seen = state.mode not in _INVISIBLE_MODES and opacity > _LEAST_OPACITY
        if glyphs and size >= _SMALLEST_TEXT and is_seen and not self.is_hidden:
            upright = turn if abs(quarters - round(quarters)) < 0.005 else None
            colour = None if state.mode else state.colour  # other modes draw an outline
            is_faint = opacity < 0.6 or 0.6 < min(colour or BLACK) < 1  # white is for titles on colour
            clip = state.clip.turned(turn)
            self.drawing.runs.append(
                Run(glyphs, baseline, size, upright, clip, colour, self.text_objects, is_faint)
            )

    def _graphics(self, operator: bytes, operands: Any, resources: Any) -> None:
        state = self.state
        match operator:
            case b"cm":
                state.matrix = _product(tuple(map(float, operands)), state.matrix)
            case b"m":
                self.path.append([_point(operands[0], operands[1], state.matrix)])
            case b"l" | b"c" | b"v" | b"y" if self.path:
                self.path[-1].append(_point(operands[-2], operands[-1], state.matrix))
                self.is_curved |= operator != b"l"
                self.drawing.curves += operator != b"l"
            case b"h" if self.path:
                self.path[-1].append(self.path[-1][0])
            case b"re":
                x, y, width, height = map(float, operands)
                corners = (x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)
                self.path.append([_point(*corner, state.matrix) for corner in corners])
            case b"W" | b"W*":
                self.will_clip = True
            case b"cs":
                space = entry(resources, "/ColorSpace", operands[0]) or operands[0]
                kind = space[0] if isinstance(space, list) else space
                state.has_plain_colours = kind in _PLAIN_SPACES
                state.colour = BLACK if state.has_plain_colours else None
            case b"g" | b"rg" | b"k" | b"sc" | b"scn":
                state.has_plain_colours |= operator[:1] != b"s"
                state.colour = _colour(operands) if state.has_plain_colours else None
            case b"sh" if not self.is_hidden:
                self.drawing.patches.append(Patch(state.clip, len(self.drawing.runs), is_opaque=False))
            case b"gs":
                settings = entry(resources, "/ExtGState", operands[0])
                if (opacity := entry(settings, "/ca")) is not None:
                    state.opacity = float(opacity)
                if entry(settings, "/BM") not in (None, "/Normal") or entry(settings, "/SMask", "/G"):
                    state.is_masked = True
            case b"Do":
                drawn = entry(resources, "/XObject", operands[0])
                if self.is_hidden or self.document.layers.hide(entry(drawn, "/OC")):
                    return
                if drawn["/Subtype"] == "/Form":
                    self.draw_form(drawn, resources)
                else:
                    self._picture(is_opaque=not {"/SMask", "/Mask", "/ImageMask"} & drawn.keys())
            case b"INLINE IMAGE" if not self.is_hidden:
                self._picture(is_opaque=False)
            case _ if operator == b"n" or operator in _STROKES or operator in _FILLS:
                self._paint(operator)

    def _picture(self, is_opaque: bool) -> None:
        box = _bounds((0, 0, 1, 1), self.state.matrix).within(self.state.clip)
        patch = Patch(box, len(self.drawing.runs), is_opaque and self.state.is_opaque, is_picture=True)
        self.drawing.patches.append(patch)

    def _paint(self, operator: bytes) -> None:
        state, drawing = self.state, self.drawing
        for points in () if self.is_hidden else self.path:
            if operator in _STROKES:
                edges = map(_around, pairwise(points))
                drawing.rules += [edge.within(state.clip) for edge in edges if _is_rule(edge, state.clip)]
            if operator in _FILLS:
                box = _around(points)
                if not _is_rule(box, state.clip):
                    is_solid = state.is_opaque and self._is_box()
                    patch = Patch(box.within(state.clip), len(drawing.runs), is_solid, state.colour)
                    drawing.patches.append(patch)
                elif not look_alike(state.colour, WHITE):
                    drawing.rules.append(box.within(state.clip))
        if self.will_clip and self.path:
            state.clip = state.clip.within(_around([point for points in self.path for point in points]))
            state.is_masked |= not self._is_box()
        self.path, self.is_curved, self.will_clip = [], False, False

    def _is_box(self) -> bool:
        is_short = len(self.path) == 1 and len(self.path[0]) <= 6 and not self.is_curved
        return is_short and all(_around(ends).area < 1 for ends in pairwise(self.path[0]))


def _colour(operands: Any) -> Colour:
    match [float(each) for each in operands]:
        case [grey]:
            return grey, grey, grey
        case [*inks, black] if len(inks) == 3:
            return tuple((1 - ink) * (1 - black) for ink in inks)
        case parts:
            return tuple(parts) if len(parts) == 3 else None


def _is_rule(box: Box, clip: Box) -> bool:
    left, top, right, bottom = box.within(clip)
    short, long = sorted((right - left, bottom - top))
    return 0 <= short <= _THICKEST_RULE < long


def _product(first: Matrix, then: Matrix) -> Matrix:
    a, b, c, d, e, f = first
    g, h, i, j, k, m = then
    return a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j, e * g + f * i + k, e * h + f * j + m


def _point(x: float, y: float, matrix: Matrix) -> tuple[float, float]:
    return x * matrix[0] + y * matrix[2] + matrix[4], x * matrix[1] + y * matrix[3] + matrix[5]


def _around(points: Any) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def _bounds(rectangle: Any, matrix: Matrix) -> Box:
    left, bottom, right, top = map(float, rectangle)
    return _around([_point(x, y, matrix) for x in (left, right) for y in (bottom, top)])


def _form_matrix(form: Any) -> Matrix:
    return tuple(map(float, entry(form, "/Matrix") or _IDENTITY))
