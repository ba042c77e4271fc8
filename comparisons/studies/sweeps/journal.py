"""A line on disk for each finished point, so that a killed sweep can resume."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import astuple
from pathlib import Path

from comparisons.report.disk.folder import digest, disk_errors
from comparisons.report.exports.provenance import stored_inputs, versions
from comparisons.studies.sweeps.plan import MEASURED, Outcome, Plan


class Journal:
    """Its name is a hash of all that decides the outcomes, so another sweep in the folder cannot be mistaken for it."""

    def __init__(self, folder: Path, plan: Plan, points: Sequence[Sequence[float]]) -> None:
        files = {name: digest(content) for name, content in stored_inputs(plan.case).files.items()}
        identity = files, [axis.label for axis in plan.axes], astuple(plan.pairing), points, versions()
        self.path = folder / f".pilecheck-sweep-{digest(json.dumps(identity).encode())[:16]}.jsonl"

    def finished(self) -> dict[int, Outcome]:
        """The outcomes so far. A line that a kill cut short is passed over."""
        outcomes = {}
        for line in self.path.read_bytes().splitlines() if self.path.is_file() else ():
            with suppress(ValueError, LookupError, TypeError):
                entry = json.loads(line)
                outcomes[int(entry["point"])] = {name: entry[name] for name in MEASURED}
        return outcomes

    def add(self, index: int, outcome: Outcome) -> None:
        """Each entry starts its own line, so it never joins a torn one."""
        with disk_errors(self.path.parent):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with self.path.open("ab") as file:
                file.write(b"\n" + json.dumps({"point": index, **outcome}).encode())
