"""Made-up air-monitoring reports, laid out as labs lay theirs out.

A table's cells stand between bars. "~" goes on with the cell to its left, and "^" with the cell above.
"¶" starts a new line within a cell.
"""

from dataclasses import dataclass


@dataclass
class Table:
    widths: tuple[int, ...]
    """In points."""
    aligns: str
    """For each column: l, c or r."""
    heading_lines: int
    """0 for a block of labels and values."""
    source: str
    turned_headings: bool = False

    @property
    def grid(self):
        return [line.strip().replace("¶", "\n").split("|") for line in self.source.strip().splitlines()]

    def cells(self):
        """Each cell's row, column, rows spanned, columns spanned and text."""
        grid = self.grid
        for top, row in enumerate(grid):
            for left, text in enumerate(row):
                if text not in ("~", "^"):
                    down = _leading("^", [below[left] for below in grid[top + 1 :]])
                    yield top, left, 1 + down, 1 + _leading("~", row[left + 1 :]), text


def _leading(mark, texts):
    return next((index for index, text in enumerate(texts) if text != mark), len(texts))


PLACES = [
    "Hall",
    "Boiler room, north wall beside door 2",
    "Level 3",
    "Outside the decontamination unit",
    "Roof",
]


def _long(count):
    for number in range(1, count + 1):
        volume, fibers = (480, 1200, 960)[number % 3], (3, 24, 81.5, 100, 12)[number % 5]
        result = f"{fibers / 0.785 * 0.385 / volume:.3f}" if fibers > 5 else "<0.006"
        place = PLACES[number % 4]
        if number % 13 == 0:
            yield f"24-{number:03}|{place}|{volume}|Overloaded, not counted|~|~"
        else:
            yield f"24-{number:03}|{place}|{volume}|{fibers}|100|{result}"


CLIENT = Table((70, 170, 80, 130), "llll", 0, """
    Client:|Example Schools Trust|Order No.:|240318
    Project:|Boiler house, phase 2|Received:|03/18/2024
    Method:|NIOSH 7400, Issue 3|Field area:|0.00785 mm²""")  # fmt: skip
NOTE = (
    "Results relate only to the samples tested. The limit of detection is 7 fibers/mm², and the filter's "
    "effective area is 385 mm². This report may be reproduced only in full."
)
REPORTS = {
    "commercial": ["Test Report: Fiber Count by Phase Contrast Microscopy", CLIENT, Table(
        (66, 105, 55, 44, 40, 40, 44, 46, 46), "llcrrrrrr", 1, """
        Sample|Location|Sample Date|Volume (liters)|Fibers|Fields|LOD (fib/cc)|Fibers/¶mm²|Fibers/¶cc
        01¶2403-0001|Boiler room, north wall beside door 2|03/15/2024|1200|24|100|0.002|30.6|0.010
        02¶2403-0002|Hall|03/15/2024|1150|<5.5|100|0.002|<7.01|<0.002
        03¶2403-0003|Outside the decontamination unit|03/15/2024|980|Overloaded with dust|~|~|~|~
        04¶2403-0004|Roof|03/15/2024|480|100|42|0.006|303|0.243
        05¶2403-0005|Field blank|03/15/2024||1|100||<7.01|"""), NOTE],
    "clearance": ["Certificate of Reoccupation", Table((90, 140, 90, 130), "llll", 0, """
        Microscope|M-04|Graticule|100 µm
        Filter diameter|22.1 mm|Test slide|Band 5"""), Table(
        (40, 100, 36, 36, 40, 36, 36, 44, 38, 38, 46), "clccccccccc", 2, """
        Sample No.|Location|Time|~|Run time (min)|Flow (l/min)|~|Volume (litres)|Count|~|Result (f/ml)
        ^|^|On|Off|^|Start|End|^|Fibres|Fields|^
        1|Inside enclosure by the tank|09:00|10:00|60|8.0|8.0|480|6.5|200|<0.010
        2|Airlock|09:05|10:05|60|8.1|7.9|480|31|200|0.016
        3|Baglock|09:10|VOID - pump failed after 12 minutes|~|~|~|~|~|~|~
        4|Field blank|||||||0.5|200|
        5|Level 2|09:15|10:15|60|12.0|12.0|720|12|200|<0.010"""), NOTE],
    "several": ["Air Monitoring Report", CLIENT, "Area samples", Table(
        (60, 150, 60, 55, 55, 70), "llrrrr", 1, """
        Sample ID|Description|Volume (L)|Fibers|Fields|Result (f/cc)
        A-1|Hall|1200|24|100|0.010
        A-2|Boiler room, north wall beside door 2|900|8.5|100|0.005"""), "Personal samples", Table(
        (50, 80, 50, 50, 50, 50, 50, 50, 50), "llccccccc", 1, """
        Sample ID|Task|Time (min)|Flow (L/min)|Volume (L)|Fibers|Fields|Result (f/cc)|8-hr TWA
        P-1|Stripping|240|2.0|480|51|100|0.052|0.041
        P-2|Bagging|180|2.0|360|30|100|0.041|"""), "Quality control", Table((80, 60, 60, 80), "lrrl", 1, """
        Blank|Fibers|Fields|Outcome
        FB-1|0|100|Acceptable
        FB-2|1.5|100|Acceptable"""), NOTE],
    "long": ["Daily Air Sampling Log", CLIENT, Table((55, 120, 60, 60, 60, 80), "llrrrr", 1,
        "Sample|Location|Air Volume (L)|Fibers Counted|Fields Counted|Concentration (f/cc)\n"
        + "\n".join(_long(70))), NOTE],
    "three lines": ["Airborne Fibre Monitoring", Table(
        (50, 90, 45, 45, 50, 45, 45, 55, 55), "llrrrrrrr", 3, """
        Filter|Position|Sampling|~|~|Analysis|~|~|~
        ^|^|Pump|~|Volume|Count|~|Concentration|~
        ^|^|L/min|min|L|fibres|fields|f/mm²|f/mL
        F101|North fence|2.0|240|480|12|100|15.3|0.01
        F102|South fence by the gate|2.0|235|470|2|100||<0.01
        F103|Site office|1.5|400|600|44.5|100|56.7|0.04
        F104|Blank||||0|100||"""), NOTE],
    "sparse": ["Clearance Samples", CLIENT, Table((55, 100, 50, 50, 50, 55, 55, 70), "llrrrrrl", 1, """
        Sample|Location|Volume|Fibers|Fields|Recount|f/cc|Remarks
        B-1|Lab blank||0||||
        B-2|||1||||
        Inside the work area|~|~|~|~|~|~|~
        C-1|Hall|1200|24|100||0.010|
        C-2|Stair|1250|9|100|11|0.004|Recounted by a second analyst
        C-3||||||n/a|Lost
        Outside the work area|~|~|~|~|~|~|~
        C-4|Yard|1300|6|100||0.002|
        Mean||||||0.005|"""), NOTE],
    "turned": ["Site Air Test Record", Table((50, 130, 34, 34, 34, 34, 34, 44), "llcccccc", 1, """
        Sample|Location|Duration (min)|Mean flow rate¶(l/min)|Volume (l)|Fibres|Graticule areas¶examined|f/ml
        S1|Plant room|60|8.0|480|22|200|0.011
        S2|Corridor outside the plant room door|60|8.0|480|4.5|200|<0.01
        S3|Stair|40|12.0|480|9|200|<0.01""", turned_headings=True), NOTE],
    "across": ["Fibre Count Record", CLIENT, Table((130, 75, 75, 75, 75), "lcccc", 1, """
        Sample number|K1|K2|K3|K4
        Location|Hall|Boiler room, north wall|Stair|Blank
        Start time|09:00|09:05|09:10|
        Volume of air sampled, corrected (litres)|480|500|520|
        Fibres counted|6.5|41|Void|0
        Fields|200|200||200
        Result (f/ml)|<0.01|0.020||"""), NOTE],
    "japanese": ["石綿濃度測定結果報告書", Table((70, 160, 70, 130), "llll", 0, """
        件名|解体工事に伴う測定|測定日|2024年3月15日
        分析方法|位相差顕微鏡法|有効径|35 mm"""), Table((45, 100, 55, 55, 55, 55, 70), "clrrrrr", 2, """
        試料¶番号|測定地点|捕集条件|~|計数結果|~|総繊維数濃度¶(本/L)
        ^|^|時間(分)|吸引量(L)|繊維数(本)|視野数|^
        No.1|敷地境界北側|240|2400|12|100|0.68
        No.2|集じん排気装置の排出口付近、機械室の外|240|2400|0|100|0.056未満
        No.3|作業場内|10|10|粉じん過多のため計数不能|~|~
        No.4|前室|120|1200|31.5|100|3.6""")],
    "korean": ["공기 중 석면농도 측정 결과", Table((45, 110, 55, 55, 55, 55, 55, 50), "cccccccc", 1, """
        시료 번호|측정 위치|유량¶(L/min)|채취량¶(L)|섬유수|시야수|농도¶(개/cc)|판정
        1|보일러실 북쪽 출입구 앞 작업장 주변|10.0|1,200|14|100|0.006|적합
        2|위생설비 입구|10.0|1,210|2|100|검출한계 미만|적합
        3|음압기 배출구|10.0|1,250|31|100|0.012|부적합""")],
    "german": ["Prüfbericht: Faserkonzentration in der Raumluft", Table(
        (55, 110, 60, 60, 55, 75, 70), "llrrrrr", 2, """
        Probe|Messort|Volumen|Fläche|Fasern|Konzentration|Obere Grenze
        ||m³|mm²||F/m³|F/m³
        R-01|Flur im 2. OG vor dem Aufzug|3,84|1,00|4|396|1 013
        R-02|Keller|3,80|1,00|0|< 100|300
        R-03|Raum 114|3,91|0,98|21,5|2 132|3 260"""), NOTE],
    "worker": ["Personal Exposure Monitoring", CLIENT, Table(
        (75, 45, 50, 50, 50, 55, 55, 55), "lcccrrrr", 1, """
        Worker|Sample|Start¶Stop|Flow (L/min)|Volume (L)|Fibers / Fields|Result (f/cc)|TWA (f/cc)
        Operative 1|P-1|07:30¶11:30|2.0|480|51 / 100|0.052|0.046
        ^|P-2|12:00¶16:00|2.0|480|40 / 100|0.041|^
        Operative 2|P-3|07:35¶08:05|2.5|75|8 / 100|0.052|0.003"""), NOTE],
}  # fmt: skip
