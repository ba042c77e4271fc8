"""Read every borehole in a folder of AGS files, and count the outcomes.

    python -m benchmarks.boreholes FOLDER [--depth 8] [--list]

Each hole whose log reaches the depth is read as a lateral pile of that length, with a stratum for each common soil and
nothing for any other layer. `--list` prints each refusal. An error that is no refusal stops the run.
"""

import argparse
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import cases
from cases.reading.kinds import is_ags
from cases.reading.layers.ags.groups import hole_of, read_groups
from cases.reading.origin import Origin
from cases.reading.text import decode

SOILS = ("made ground", "topsoil", "peat", "clay", "silt", "sand", "gravel", "chalk", "rock")
_CAUSES = {
    "a layer names no common soil": r"has no stratum",
    "a gap or an overlap": r"leaves a gap|is an overlap|must be deeper|stop at",
    "a faulty row": r"cells for|GEOL_(TOP|BASE)",
}


def holes(content: bytes, name: str, depth: float) -> list[str]:
    """Those whose logs reach the depth. A probe has one blank row in GEOL, and is no borehole."""
    geol = read_groups(decode(content, name, [])).get("GEOL")
    rows = [row for row in geol.rows.values() if row.get("GEOL_DESC") or row.get("GEOL_LEG")] if geol else []
    return list(dict.fromkeys(hole_of(row) for row in rows if geol and (geol.length(row, "GEOL_BASE") or 0) >= depth))


def read_hole(content: bytes, name: str, hole: str, depth: float) -> cases.Case:
    """A case on one borehole."""
    strata = {soil: {"lateral": {"law": "power", "m": 1000 * (1 + place)}} for place, soil in enumerate(SOILS)}
    data = {
        "problem": "lateral-pile",
        "pile": {"diameter": 0.6, "length": depth, "modulus": "30 GPa"},
        "head": {"shear": 100},
        "layers": {"file": name, "borehole": hole, "strata": strata},
    }
    return cases.from_dict(data, Origin(None, files={name: content}))


def outcomes(folder: Path, depth: float) -> Iterator[tuple[str, str]]:
    """Each hole's outcome, and the message if it is refused."""
    for path in sorted(path for path in folder.rglob("*") if path.is_file()):
        if not is_ags(content := path.read_bytes()):
            continue
        try:
            names = holes(content, path.name, depth)
        except cases.InputError as error:
            names = []
            yield "a file that is no text", str(error)
        for hole in names:
            try:
                case = read_hole(content, path.name, hole, depth)
                yield "loaded under a red line" if case.origin.alarms() else "loaded", ""
            except cases.InputError as error:
                first = str(error.problems[0])
                cause = next((cause for cause, words in _CAUSES.items() if re.search(words, first)), None)
                unnamed = re.search(_CAUSES["a layer names no common soil"], str(error))
                yield f"refused: {cause or (next(iter(_CAUSES)) if unnamed else 'other')}", f"{hole}: {error}"


def main() -> None:
    """Print the count and the share of each outcome."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--depth", type=float, default=8.0)
    parser.add_argument("--list", action="store_true")
    arguments = parser.parse_args()
    counts = Counter[str]()
    for outcome, message in outcomes(arguments.folder, arguments.depth):
        counts[outcome] += 1
        if message and arguments.list:
            print(f"{outcome}: {' | '.join(message.splitlines())}")
    for outcome, count in counts.most_common():
        print(f"{count:6} {count / counts.total():6.1%}  {outcome}")


if __name__ == "__main__":
    main()
