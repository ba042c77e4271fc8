"""What a release offered keeps working. Each folder here holds one release's surface, and a report of each problem.

The reports were written by that release, without their pages and pictures.
"""

import json
import re
import tomllib
from pathlib import Path

import numpy as np
import pytest

import cases
import comparisons
from cases.files import CASE_TYPES
from comparisons.releases import CORRECTIONS, VERSION
from comparisons.report.exports.document import load_fields
from tests.releases.surface import surface

HERE, ROOT = Path(__file__).parent, Path(__file__).parents[2]
RELEASES = sorted(path.parent.name for path in HERE.glob("*/surface.json"))
each_release = pytest.mark.parametrize("release", RELEASES)
each_problem = pytest.mark.parametrize("problem", CASE_TYPES)


def takes_the_same_calls(old, new):
    """The old arguments keep their names, places and defaults, and any new one may be left out."""
    (places, keywords), (places_now, keywords_now) = (
        [
            re.findall(r"\*{0,2}\w+(?:=(?:\(.*?\)|[^,]+))?", part)
            for part in re.split(r"(?:^|, )\*, ", f"{text}, *, ")[:2]
        ]
        for text in (old, new)
    )

    def kept(before, now):
        return now == before or now.startswith(f"{before}=")

    added = [now for now in places_now[len(places) :] + keywords_now if not any(kept(each, now) for each in keywords)]
    return (
        len(places_now) >= len(places)
        and all(map(kept, places, places_now))
        and all(any(kept(each, now) for now in places_now + keywords_now) for each in keywords)
        and all("=" in now or now.startswith("*") for now in added)
    )


@pytest.mark.parametrize(
    ("new", "same"),
    [
        ("case, level=2, at=(0.0, 1.0), *, far=9", True),
        ("case=None, level=2, at=(0.0, 1.0), more=0, *, extra=1, far=9", True),
        ("case, level=2, at=(0.0, 1.0), far=9", True),
        ("case, at=(0.0, 1.0), level=2, *, far=9", False),
        ("case, level=3, at=(0.0, 1.0), *, far=9", False),
        ("case, level=2, at=(0.0, 2.0), *, far=9", False),
        ("case, level=2, *, at=(0.0, 1.0), far=9", False),
        ("case, level=2, at=(0.0, 1.0)", False),
        ("case, level=2, at=(0.0, 1.0), *, far=9, needed", False),
        ("model, level=2, at=(0.0, 1.0), *, far=9", False),
    ],
)
def test_a_break_in_the_arguments_is_told_from_an_addition(new, same):
    assert takes_the_same_calls("case, level=2, at=(0.0, 1.0), *, far=9", new) == same


@each_release
def test_every_released_name_argument_key_and_flag_is_still_there(release):
    released, now = json.loads((HERE / release / "surface.json").read_bytes()), surface()
    assert released.keys() - now.keys() == set()
    changed = {
        name: (old, now[name])
        for name, old in released.items()
        if not (takes_the_same_calls(old, now[name]) if name.endswith("()") else old == now[name])
    }
    assert changed == {}


@each_release
@each_problem
def test_a_released_folder_opens_whole(release, problem):
    folder = HERE / release / problem
    stored, comparison = json.loads((folder / "results.json").read_bytes()), comparisons.load_report(folder)
    assert stored["provenance"]["versions"]["pilecheck"] == release
    assert comparison.case == cases.load(folder / "case.toml")
    assert [vars(check) | load_fields(check.load) for check in comparison.checks] == stored["checks"]
    assert [vars(failure) for failure in comparison.failures] == stored["failures"]
    for method, results in stored["results"].items():
        for written, result in zip(results, comparison.results[method], strict=True):
            read = {name: np.asarray(value).tolist() for name, value in {**result.values, **result.profiles}.items()}
            assert read == written["values"] | written["profiles"]
            assert (result.mesh is None) == (written["mesh"] is None)
    assert "Verified" in repr(comparison)


@pytest.mark.slow_after(2)
@each_release
@each_problem
def test_a_released_folder_differs_only_by_listed_corrections(release, problem):
    assert [line for line in comparisons.verify(HERE / release / problem) if "(corrected in " not in line] == []


@pytest.mark.slow
def test_a_raft_of_0_2_0_is_told_that_its_share_was_corrected():
    (line,) = [each for each in comparisons.verify(HERE / "0.2.0/piled-raft") if "4000, raft_share" in each]
    assert "too small a share" in line


def test_every_file_gives_the_same_version():
    def text(name):
        return (ROOT / name).read_text(encoding="utf-8")

    assert tomllib.loads(text("pyproject.toml"))["project"]["version"] == VERSION
    assert f"\nversion: {VERSION}\n" in text("CITATION.cff")
    assert re.findall(r"^## (\S+)", text("CHANGELOG.md"), re.M) == list(dict.fromkeys([VERSION, *RELEASES[::-1]]))


def test_the_changelog_lists_the_corrections_that_verify_knows():
    listed = []
    for section in (ROOT / "CHANGELOG.md").read_text(encoding="utf-8").split("\n## ")[1:]:
        bullets = section.partition("### Corrected results")[2].partition("\n#")[0].split("\n- ")[1:]
        listed += [(section.split()[0], " ".join(bullet.split())) for bullet in bullets]
    assert sorted(listed) == sorted((each.release, f"`{each.problem}`: {each.summary}") for each in CORRECTIONS)
