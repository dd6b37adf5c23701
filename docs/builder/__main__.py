"""`python -m docs.builder`."""

import argparse
import sys

from conformance.errors import UserError
from docs.builder.assemble import assemble, renew_check_page
from docs.builder.errors import BuildError
from docs.builder.paths import OUTPUT, ROOT


def main() -> int:
    """Fill the folder that mkdocs reads."""
    parser = argparse.ArgumentParser(prog="python -m docs.builder", description=main.__doc__)
    parser.add_argument("--check-page", action="store_true", help="renew only the check page")
    try:
        if parser.parse_args().check_page:
            renew_check_page(OUTPUT)
        else:
            print("Drawing the figures and running the examples. A first build takes a minute.", flush=True)
            assemble(OUTPUT)
    except (BuildError, UserError) as error:
        print(f"The site was not built. {error}", file=sys.stderr)
        return 1
    print(f"Wrote {OUTPUT.relative_to(ROOT)}. Now run `mkdocs build --strict` or `mkdocs serve`.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
