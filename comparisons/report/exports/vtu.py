"""A mesh as the bytes of a VTU file, with each array compressed only once however many loads share it."""

import base64
import re
import struct
import tempfile
import zlib
from pathlib import Path

import meshio

_LEVEL = 2
"""Of zlib. The usual 6 takes four times as long, for files that are a tenth smaller."""
_ARRAY = re.compile(rb'(?<=format="binary">)[^<]*')


class VtuWriter:
    """meshio lays the file out. Its own compression would repeat the work on the points and cells of every load."""

    def __init__(self) -> None:
        self._packed: dict[bytes, bytes] = {}

    def __call__(self, mesh: meshio.Mesh) -> bytes:
        with tempfile.TemporaryDirectory() as scratch:
            meshio.vtu.write(file := Path(scratch, "mesh.vtu"), mesh, compression=None)
            content = file.read_bytes().replace(b"<VTKFile ", b'<VTKFile compressor="vtkZLibDataCompressor" ', 1)
        self._packed = {text: self._packed.get(text) or _compressed(text) for text in _ARRAY.findall(content)}
        return _ARRAY.sub(lambda match: self._packed[match[0]], content)


def _compressed(text: bytes) -> bytes:
    """A plain array starts with its length. A compressed one has its count of blocks, their size before, and after."""
    data = base64.b64decode(text)[4:]
    block = zlib.compress(data, _LEVEL)
    return base64.b64encode(struct.pack("=4I", 1, len(data), len(data), len(block))) + base64.b64encode(block)
