// Unpack the arrays that viewer.py packed, each on first use.

const unpacked = new Map();

async function inflate(text) {
  const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const planes = new Uint8Array(await new Response(stream).arrayBuffer());
  const count = planes.length / 4, column = new Int32Array(count);
  for (let i = 0, sum = 0; i < count; i++) {
    column[i] = sum += planes[i] | planes[count + i] << 8 | planes[2 * count + i] << 16 | planes[3 * count + i] << 24;
  }
  return column;
}

function whole(index) {
  if (!unpacked.has(index)) unpacked.set(index, inflate(data.arrays[index]));
  return unpacked.get(index);
}

async function real([index, scale]) {
  return Float64Array.from(await whole(index), (steps) => steps * scale);
}

// A solid's mesh. Each table is a list of its columns.
async function meshOf(solid) {
  const mesh = { points: await Promise.all(solid.points.map(real)) };
  for (const name of ["cells", "faces", "outline"]) mesh[name] = await Promise.all(solid[name].map(whole));
  for (const name of ["cellRegions", "faceRegions", "nodes", "numbers"]) mesh[name] = await whole(solid[name]);
  return mesh;
}

// A panel's field at each point of a solid, or null.
async function fieldOf(solid, mesh, panel, field, load) {
  const packed = panel.methods.map((method) => solid.states[`${method} ${load}`]?.fields[field]);
  if (!panel.bar || packed.includes(undefined)) return null;
  const [first, second] = await Promise.all(packed.map(real));
  return Float64Array.from(mesh.nodes, (node) => first[node] - (second ? second[node] : 0));
}

// The x, y and z at which a panel draws each point of a solid.
async function placesOf(solid, mesh, panel, load, exaggeration, stretch) {
  const state = solid.states[`${panel.methods.at(-1)} ${load}`], [x, y] = mesh.points;
  const nodal = state && await Promise.all(state.displacement.map(real));
  const moved = (axis, point) => {
    if (!solid.revolved || axis === 2) return nodal[axis][mesh.nodes[point]];
    return nodal[0][mesh.nodes[point]] * mesh.points[axis][point] / (Math.hypot(x[point], y[point]) || 1);
  };
  return mesh.points.map((column, axis) =>
    column.map((at, point) => stretch[axis] * (at + (nodal ? exaggeration * moved(axis, point) : 0))));
}
