"""`make bench`: measure every figure, check its target, and store the full set for the site."""

import argparse
import importlib
import json
import os
import platform
import sys
from dataclasses import asdict

from tests.support import ROOT

TOPICS = ("reference", "judging", "lab_result", "candidates", "audit", "reading", "precision", "check_page")


def _rounded(figure):
    return float(f"{figure.value:.3g}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("topics", nargs="*", metavar="TOPIC", help=f"only these of {', '.join(TOPICS)}")
    topics = parser.parse_args().topics
    if not set(topics) <= set(TOPICS):
        parser.error(f"choose from {', '.join(TOPICS)}")
    figures = []
    for topic in topics or TOPICS:
        for figure in importlib.import_module(f"tests.benchmarks.{topic}").measure():
            bounds = (("at most", figure.at_most), ("at least", figure.at_least))
            target = "".join(f" ({words} {bound:g})" for words, bound in bounds if bound is not None)
            mark = "ok    " if figure.holds else "MISSED"
            print(f"{mark} {figure.name}: {_rounded(figure):,g} {figure.unit}{target}", flush=True)
            figures.append(figure)
    if not topics:
        machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
        machine += f", Python {platform.python_version()}"
        rounded = [asdict(figure) | {"value": _rounded(figure)} for figure in figures]
        text = json.dumps({"machine": machine, "figures": rounded}, indent=2, ensure_ascii=False)
        (ROOT / "data" / "benchmarks.json").write_text(text + "\n", encoding="utf-8")
    return int(not all(figure.holds for figure in figures))


if __name__ == "__main__":
    sys.exit(main())
