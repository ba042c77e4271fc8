// Cut a solid with a plane, and find what lies under the pointer.
// A corner is [a, b, t]: the place a share t of the way from point a to point b. Any field can then be read at it.

const EDGES = {
  4: [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]],
  8: [[0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [5, 6], [6, 7], [7, 4], [0, 4], [1, 5], [2, 6], [3, 7]],
};

const at = (column, [a, b, t]) => column[a] + t * (column[b] - column[a]);

// The triangles and lines that are left where normal · point ≥ offset. The normal lies along an axis.
function cutOpen(mesh, normal, offset) {
  const axis = normal.findIndex(Boolean), height = mesh.points[axis].map((along) => along * normal[axis] - offset);
  const [across, up] = mesh.points.filter((_, other) => other !== axis);
  const kept = (point) => height[point] >= 0;
  const crossing = (a, b) => kept(a) === kept(b) ? [] : [[a, b, height[a] / (height[a] - height[b])]];
  const left = (a, b) => [...(kept(a) ? [[a, a, 0]] : []), ...crossing(a, b)];
  const cut = { triangles: [], regions: [], lines: [] };

  function addPolygon(corners, region) {
    for (let i = 2; i < corners.length; i++) {
      cut.triangles.push(corners[0], corners[i - 1], corners[i]);
      cut.regions.push(region);
    }
  }

  mesh.faceRegions.forEach((region, face) => {
    const edges = mesh.faces.map((column, i) => [column[face], mesh.faces.at(i + 1 - mesh.faces.length)[face]]);
    addPolygon(edges.flatMap((edge) => left(...edge)), region);
    if (mesh.outline[0].length) cut.lines.push(...edges.flatMap((edge) => crossing(...edge)));
  });
  mesh.outline[0].forEach((a, edge) => {
    const b = mesh.outline[1][edge];
    cut.lines.push(...left(a, b), ...(kept(b) ? [[b, b, 0]] : []));
  });
  mesh.cellRegions.forEach((region, cell) => {
    if (mesh.cells.every((column) => kept(column[cell]) === kept(mesh.cells[0][cell]))) return;
    // A cell is convex, so the places where the plane meets its edges go round their middle.
    const corners = EDGES[mesh.cells.length].flatMap(([a, b]) => crossing(mesh.cells[a][cell], mesh.cells[b][cell]));
    const [u, v] = [across, up].map((column) => corners.reduce((sum, c) => sum + at(column, c), 0) / corners.length);
    const angle = (corner) => Math.atan2(at(up, corner) - v, at(across, corner) - u);
    addPolygon(corners.sort((one, other) => angle(one) - angle(other)), region);
  });
  return cut;
}

// The nearest triangle at (u, v) on the screen, and its corners' weights there. `seen` has each point's u, v and nearness.
function triangleAt(triangles, seen, u, v) {
  let nearest = null;
  for (let first = 0; first < triangles.length; first += 3) {
    const a = triangles[first], b = triangles[first + 1], c = triangles[first + 2];
    const ua = at(seen[0], a) - u, ub = at(seen[0], b) - u, uc = at(seen[0], c) - u;
    if (Math.min(ua, ub, uc) > 0 || Math.max(ua, ub, uc) < 0) continue;
    const va = at(seen[1], a) - v, vb = at(seen[1], b) - v, vc = at(seen[1], c) - v;
    const areas = [ub * vc - uc * vb, uc * va - ua * vc, ua * vb - ub * va];
    const weights = areas.map((area) => area / (areas[0] + areas[1] + areas[2]));
    if (!weights.every((weight) => weight >= 0)) continue;
    const read = (column) => weights[0] * at(column, a) + weights[1] * at(column, b) + weights[2] * at(column, c);
    if (!nearest || read(seen[2]) > nearest.nearness) nearest = { triangle: first / 3, read, nearness: read(seen[2]) };
  }
  return nearest;
}
