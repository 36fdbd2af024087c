"""Write one generated instance of each kind that the public sets lack, for benchmarks.quality.

Run from the top of the checkout: python -m benchmarks.kinds FOLDER
"""

import argparse
from pathlib import Path

import fjsst

SETTINGS = ("jobs", "machines", "flexibility", "max_duration", "min_setup", "max_setup", "families")
KINDS = {
    "long-setups": (15, 8, 2.5, 50, 5, 50, 0),
    "families": (20, 8, 2, 50, 10, 60, 4),
    "tight-20x5": (20, 5, 1.2, 99, 1, 50, 0),
    "low-flexibility": (15, 10, 1.1, 99, 1, 20, 0),
    "high-flexibility": (15, 10, 6, 50, 1, 20, 0),
}
_MOST_STEPS = 10


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=2, help="the defaults were tuned on seed 1")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    for kind, values in KINDS.items():
        settings = dict(zip(SETTINGS, values, strict=True))
        steps = min(settings["machines"], _MOST_STEPS)
        instance = fjsst.generate(
            min_operations=steps,
            max_operations=steps,
            min_duration=5,
            seed=options.seed,
            **settings,
        )
        fjsst.write(instance, options.folder / f"{kind}.json")


if __name__ == "__main__":
    main()
