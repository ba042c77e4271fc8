"""What each input means, from the docstring under its field."""

import ast
import inspect
import textwrap
from contextlib import suppress
from itertools import pairwise

from pydantic import BaseModel


def descriptions(model: type[BaseModel]) -> dict[str, str]:
    """By field, with those that the model inherits. A frozen program has no source, and so none.

    Pydantic can read these too, but it would parse the source of every model at every start.
    """
    found = {}
    for base in (base for base in reversed(model.__mro__) if base.__module__.startswith("cases.")):
        with suppress(OSError):
            definition = ast.parse(textwrap.dedent(inspect.getsource(base))).body[0]
            assert isinstance(definition, ast.ClassDef)
            for pair in pairwise(definition.body):
                match pair:
                    case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(value=ast.Constant(value=str(text))):
                        found[name] = " ".join(text.split())
    return {name: text for name, text in found.items() if name in model.model_fields}
