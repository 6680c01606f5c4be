"""Compile every kernel for the baseline processor, so that a first start need not.

The build runs it: `python packaging/compile_kernels.py FOLDER`.
"""

import os
import shutil
import sys
from pathlib import Path


def main(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    os.environ["NUMBA_CACHE_DIR"] = str(folder)
    sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
    from core import api
    from core.assumptions.countries.catalogue import COUNTRIES
    from core.cli.check_values import CHECK_VALUES
    from core.household.new_clients import national_example
    from core.numerics import compiler

    if not compiler.aim_at_baseline():
        sys.exit("The build needs a processor with AVX2, or Apple silicon.")
    # A kernel is compiled for each kind of argument that it meets.
    for model, value in CHECK_VALUES.items():
        list(value.check(model, folder))
    for name, country in COUNTRIES.items():
        for title in country.examples:
            for model in ("lifetime-plan", "options", "stress-tests", "history", "comparison"):
                api.run(model, dict(national_example(name, title)))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
