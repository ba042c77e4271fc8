"""Cut a mesh into pieces that share no points, so that they can slip or be tied as a model needs."""

from collections.abc import Sequence
from dataclasses import dataclass

import meshio
import numpy as np

from cases.arrays import Indices
from meshes.grid import named_mesh


@dataclass(frozen=True, eq=False)
class Pieces:
    """The cut mesh. Each of its points has the `piece` that it belongs to, and its `source` in the whole mesh."""

    mesh: meshio.Mesh
    piece: Indices
    source: Indices

    def twins(self) -> tuple[Indices, Indices]:
        """Every pair of points that were one, with the lower piece first."""
        pairs = [np.empty((2, 0), dtype=np.intp)]
        for gap in range(1, int(np.bincount(self.source).max())):
            first = np.flatnonzero(self.source[:-gap] == self.source[gap:])
            pairs.append(np.stack([first, first + gap]))
        first, second = np.concatenate(pairs, axis=1)
        return first, second


def cut(mesh: meshio.Mesh, pieces: Sequence[Indices]) -> Pieces:
    """Give each piece its own points. `pieces` numbers the cells of each block, from 0."""
    count = max(int(block.max()) for block in pieces) + 1
    keys = [
        cells.data.astype(np.intp) * count + block[:, None] for cells, block in zip(mesh.cells, pieces, strict=True)
    ]
    used = np.unique(np.concatenate([key.ravel() for key in keys]))
    source, piece = np.divmod(used, count)
    cells = {block.type: np.searchsorted(used, key) for block, key in zip(mesh.cells, keys, strict=True)}
    return Pieces(named_mesh(mesh.points[source], cells, mesh.cell_data["region"]), piece, source)
