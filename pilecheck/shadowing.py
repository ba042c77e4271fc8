"""Notice a file of the user's that Python would import in place of one of pilecheck's packages.

They have everyday names, and Python looks in a script's own folder before it looks at what is installed.
"""

import sys
from importlib.util import find_spec
from pathlib import Path

PACKAGES = ("cases", "analytic", "meshes", "fem", "comparisons")


def _impostor(name: str) -> Path | None:
    """The file or folder that `import name` finds, unless that is ours. It is only looked up, never run."""
    module = sys.modules.get(name)
    found = getattr(module, "__file__", None) if module else getattr(find_spec(name), "origin", None)
    if found is None or Path(found).resolve() == (Path(__file__).parents[1] / name / "__init__.py").resolve():
        return None
    return Path(found).parent if Path(found).stem == "__init__" else Path(found)


def _runs_as_command() -> bool:
    """Whether the program is `pilecheck`, `python -m pilecheck` or `python -m comparisons`."""
    return any(Path(program).stem in ("pilecheck", "comparisons") for program in sys.orig_argv[-len(sys.argv) :][:1])


def refuse_hidden_packages() -> None:
    """Raise `ImportError` with the mend. The command has had no chance to catch that yet, so for it, exit instead."""
    for name in PACKAGES:
        if path := _impostor(name):
            message = f'{path} hides pilecheck\'s own package "{name}"; rename it, as to my_{path.name}'
            if not _runs_as_command():
                raise ImportError(message, name=name, path=str(path))
            print(f"error: {message}", file=sys.stderr)
            raise SystemExit(2)
