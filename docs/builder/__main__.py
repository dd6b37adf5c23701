"""`python -m docs.builder`."""

import sys

from conformance.errors import UserError
from docs.builder.assemble import assemble
from docs.builder.errors import BuildError
from docs.builder.paths import OUTPUT, ROOT


def main() -> int:
    """Fill the folder that mkdocs reads."""
    print("Drawing the figures and running the examples. This takes a minute or two.", flush=True)
    try:
        assemble(OUTPUT)
    except (BuildError, UserError) as error:
        print(f"The site was not built. {error}", file=sys.stderr)
        return 1
    print(f"Wrote {OUTPUT.relative_to(ROOT)}. Now run `mkdocs build --strict` or `mkdocs serve`.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
