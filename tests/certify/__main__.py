"""`python -m tests.certify [DIRECTORY]`: prove every golden value. Exit 0 only if all are proved."""

import argparse
import sys
from pathlib import Path

from tests.certify.tables import GOLDEN_DIR, certify_table, table_names


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="python -m tests.certify", description="Prove every golden value in ball arithmetic."
    )
    parser.add_argument(
        "directory", nargs="?", type=Path, default=GOLDEN_DIR, help="the tables (default: data/golden)"
    )
    directory = parser.parse_args().directory
    proved = failed = 0
    for function in table_names(directory):
        certificate = certify_table(function, directory)
        proved += certificate.proved
        failed += len(certificate.failures)
        print(f"{function:<28}{certificate.proved:>7,} proved", flush=True)
        for failure in certificate.failures:
            print(f"  FAILED {failure}")
    print(f"{'Not certified' if failed else 'Certified'}: {proved:,} cases proved, {failed:,} failed.")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
