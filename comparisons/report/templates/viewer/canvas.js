// Draw the panels with vtk.js. Each has a renderer with three actors: the field, the plain materials and the lines.

async function openCanvas(container) {
  const script = Object.assign(document.createElement("script"), { type: "module" });
  window.global ??= {};
  window.openViewer = () => OfflineLocalView.load(container, { base64Str: data.emptyScene });
  script.textContent = `${JSON.parse(document.getElementById("viewer-library").textContent)};openViewer();`;
  document.body.append(script);
  const scalars = () => global.renderWindow?.getRenderers()[3]?.getActors()[2].getMapper().getInputData()
    .getPointData().getScalars();
  while (!scalars()) await new Promise((resume) => setTimeout(resume, 20));
  global.renderWindow.getInteractor().unbindEvents();
  return { window: global.renderWindow, renderers: global.renderWindow.getRenderers().slice(1) };
}

// `corners` has the x, y, z and shade of each corner of each cell. A shade from 0 to 1 runs through the `colours`.
function fill(actor, corners, perCell, colours) {
  const mapper = actor.getMapper(), mesh = mapper.getInputData(), count = corners.length / 4;
  const points = new Float32Array(3 * count), shades = new Float32Array(count);
  const cells = new Uint32Array(count / perCell * (perCell + 1)).fill(perCell);
  for (let i = 0; i < count; i++) {
    for (let axis = 0; axis < 3; axis++) points[3 * i + axis] = corners[4 * i + axis];
    shades[i] = corners[4 * i + 3];
    cells[i + 1 + Math.floor(i / perCell)] = i;
  }
  mesh.getPoints().setData(points, 3);
  (perCell === 2 ? mesh.getLines() : mesh.getPolys()).setData(cells);
  mesh.getPointData().getScalars().setData(shades, 1);
  mesh.modified();
  const table = mapper.getLookupTable();
  table.removeAllPoints();
  colours.forEach((colour, band) => {
    const rgb = [1, 3, 5].map((first) => parseInt(colour.slice(first, first + 2), 16) / 255);
    for (const edge of [band, band + 0.999]) table.addRGBPoint(edge / colours.length, ...rgb);
  });
  mapper.set({ interpolateScalarsBeforeMapping: true, scalarRange: [0, 1] });
  actor.getProperty().set({ ...data.lighting, lighting: perCell > 2 });
  actor.setVisibility(count > 0);
}

// Each of `bodies` has a solid's `cut`, and this panel's `places` and `values` at its points.
function paint(renderer, bodies, bar, colours) {
  const [coloured, plain, lines] = [[], [], []], regions = Object.keys(colours);
  const shades = Object.fromEntries(regions.map((region, band) => [region, (band + 0.5) / regions.length]));
  for (const { cut, places: [x, y, z], values } of bodies) {
    cut.triangles.forEach((corner, i) => {
      const shade = values ? (at(values, corner) - bar.low) / (bar.high - bar.low) : shades[cut.regions[Math.floor(i / 3)]];
      (values ? coloured : plain).push(at(x, corner), at(y, corner), at(z, corner), shade);
    });
    for (const corner of cut.lines) lines.push(at(x, corner), at(y, corner), at(z, corner), 0);
  }
  const actors = renderer.getActors();
  fill(actors[0], coloured, 3, bar ? data.palettes[bar.palette] : ["#ffffff"]);
  fill(actors[1], plain, 3, Object.values(colours));
  fill(actors[2], lines, 2, ["#1d2733"]);
}

// Give a renderer the part of the canvas that a panel's `box` covers, and the camera.
function aim(renderer, camera, box, canvas) {
  const [, up, toward] = camera.axes, { size } = camera.frame, lens = renderer.getActiveCamera();
  const [left, right] = [box.left, box.right].map((edge) => (edge - canvas.left) / canvas.width);
  const [bottom, top] = [box.bottom, box.top].map((edge) => (canvas.bottom - edge) / canvas.height);
  renderer.setViewport(left, bottom, right, top);
  lens.setParallelProjection(true);
  lens.setParallelScale(box.height / 2 / camera.pixelsPerMetre(box));
  lens.setFocalPoint(...camera.centre);
  lens.setPosition(...camera.centre.map((along, axis) => along + 4 * size * toward[axis]));
  lens.setViewUp(...up);
  lens.setClippingRange(size, 7 * size);
  renderer.getActors()[2].setPosition(...toward.map((part) => 2e-3 * size * part));  // or the faces hide their lines
}
