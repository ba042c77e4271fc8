// The controls, the words around the panels, and the pointer.

const root = document.getElementById("viewer"), controls = root.querySelector("form").elements;
const figures = [...root.querySelectorAll(".panel")], ports = figures.map((figure) => figure.querySelector("svg"));
const surface = root.querySelector(".surface"), reading = root.querySelector(".reading"), invitation = reading.textContent;
let canvas, stage, camera, pivot, shown = [], sectionMoved = false, latest = 0;

const field = () => Object.fromEntries(stage.fields)[controls.field.value];
const exaggeration = () => stage.exaggerations[controls.exaggeration.value];
const fixed = (value, size, digits) => {
  const text = value.toFixed(Math.max(0, Math.min(12, digits - 1 - Math.floor(Math.log10(size)))));
  return Number(text) ? text : text.replace("-", "");
};
const length = (metres) => {
  const { factor, unit } = data.length, width = stage.spans.x[1] - stage.spans.x[0];
  return `${fixed(factor * metres, Math.min(factor * width, 99), 4)} ${unit}`;
};

function element(parent, tag, text, attributes) {
  const child = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  child.textContent = text;
  for (const [name, value] of Object.entries(attributes)) child.setAttribute(name, value);
}

// The text that was chosen stays if it is still on offer.
function offer(select, options, first = options[0]?.[0]) {
  const before = select.selectedOptions[0]?.text;
  select.replaceChildren(...options.map(([value, text]) => new Option(text, value)));
  select.value = options.find(([, text]) => text === before)?.[0] ?? first ?? "";
  select.parentElement.hidden = !select.value;
}

function placeSection(position) {
  [controls.position.min, controls.position.max] = stage.spans[controls.axis.value];
  controls.position.value = position ?? (Number(controls.position.min) + Number(controls.position.max)) / 2;
}

function resetView() {
  [camera, pivot, sectionMoved, controls.zoom.value] = [new Camera(stage.frame), null, false, 0];
  controls.exaggeration.max = stage.exaggerations.length - 1;
  controls.exaggeration.value = stage.exaggerations.indexOf(stage.exaggeration);
}

function chooseStage() {
  const before = stage;
  stage = data.stages.find((each) => each.reference === controls.method.value);
  offer(controls.formula, stage.formulas.map((name) => [name, stage.labels[name]]));
  offer(controls.field, stage.fields.map(([name, { label }]) => [name, label]));
  offer(controls.load, [...stage.loads.entries()], stage.load);
  root.querySelector(".about").textContent = stage.caption;
  const factor = before?.exaggerations[controls.exaggeration.value];
  if (JSON.stringify(before?.spans) === JSON.stringify(stage.spans) && stage.exaggerations.includes(factor)) {
    controls.exaggeration.max = stage.exaggerations.length - 1;
  } else {
    resetView();
  }
}

function label(figure, { title, note, bar }) {
  figure.querySelector("h3").textContent = title;
  figure.querySelector("figcaption").textContent = bar ? bar.label : note;
  const key = figure.querySelector(".bar"), colours = bar ? data.palettes[bar.palette] : [];
  const stops = colours.map((colour, band) => `${colour} 0 ${100 * (band + 1) / colours.length}%`);
  key.style.background = bar ? `linear-gradient(to right, ${stops})` : "none";
  key.replaceChildren();
  for (const tick of bar?.ticks ?? []) {
    element(key, "span", tick, { style: `left: ${100 * (tick - bar.low) / (bar.high - bar.low)}%` });
  }
}

function drawMarks(port, box) {
  const front = stage.stretch[1] * (controls.axis.value === "y" ? controls.position.valueAsNumber : stage.spans.y[0]);
  port.replaceChildren();
  for (const { text, start, end, hides } of stage.marks) {
    if (hides && end[1] < front) continue;
    const [[x1, y1], [x2, y2]] = [start, end].map(([x, y, z]) => camera.see([x, Math.max(y, front), z], box));
    const upright = start[2] !== end[2], side = Math.sign(upright ? y2 - y1 : x2 - x1);
    const anchor = upright ? "middle" : side < 0 ? "end" : "start";
    element(port, "line", "", { x1, y1, x2, y2 });
    const cutShort = Math.min(x2, box.width - x2) < 8 * text.length;
    if (cutShort && Number.isFinite(Number(text))) continue;  // 15 would read as 5
    element(port, "text", text, { x: x2 + 3 * side * !upright, y: y2 + 4 + 7 * side * upright, "text-anchor": anchor });
  }
}

function look() {
  canvas.renderers.forEach((renderer, index) => {
    renderer.setDraw(index < shown.length);
    if (index >= shown.length) return;
    const box = ports[index].getBoundingClientRect();
    aim(renderer, camera, box, surface.getBoundingClientRect());
    drawMarks(ports[index], box);
    for (const body of shown[index].bodies) body.seen = null;
  });
  canvas.window.render();
}

async function draw() {
  if (!sectionMoved) {
    controls.axis.value = "y";
    placeSection(field().section);
  }
  const request = ++latest, [name, load, factor] = [controls.field.value, controls.load.value, exaggeration()];
  const { solids, stretch, colours, frame } = stage, panels = stage.panels[`${controls.formula.value} ${name} ${load}`];
  const axis = controls.axis.value, position = controls.position.valueAsNumber, isCut = field().cut;
  root.setAttribute("aria-busy", true);
  controls.factor.value = `× ${factor}`;
  controls.place.value = length(position);
  const meshes = await Promise.all(solids.map(meshOf));
  if (request !== latest) return;
  const offset = (axis === "x" ? -position : position) + data.nudge * frame.size;
  const cuts = meshes.map((mesh, i) => cutOpen(mesh, data.normals[axis], isCut[i] ? offset - solids[i].proud : -Infinity));
  const ready = await Promise.all(panels.map(async (panel) => ({
    ...panel,
    bodies: await Promise.all(solids.map(async (solid, i) => ({
      solid,
      mesh: meshes[i],
      cut: cuts[i],
      values: await fieldOf(solid, meshes[i], panel, name, load),
      places: await placesOf(solid, meshes[i], panel, load, factor, stretch),
    }))),
  })));
  if (request !== latest) return;
  [shown, reading.textContent] = [ready, invitation];
  figures.forEach((figure, index) => figure.hidden = index >= shown.length);
  shown.forEach((panel, index) => {
    label(figures[index], panel);
    paint(canvas.renderers[index], panel.bodies, panel.bar, colours);
  });
  look();
  root.setAttribute("aria-busy", false);
}

// The same place is read in every panel.
function read(index, u, v) {
  const hits = shown[index].bodies.map((body, number) => {
    body.seen ??= camera.seeAll(body.places, ports[index].getBoundingClientRect());
    return { ...body, number, ...triangleAt(body.cut.triangles, body.seen, u, v) };
  });
  const hit = hits.filter((each) => each.read).sort((one, other) => other.nearness - one.nearness)[0];
  if (!hit) return;
  const [x, y, z] = hit.mesh.points.map(hit.read), region = hit.cut.regions[hit.triangle];
  const layer = stage.layers.find(([, bottom]) => -z <= bottom) ?? stage.layers.at(-1);
  const material = hit.solid.numbered ? `Pile ${Math.round(hit.read(hit.mesh.numbers))}` : data.materials[region] ?? layer[0];
  reading.replaceChildren();
  element(reading, "span", `${material} at x ${length(x)}, y ${length(y)}, depth ${length(-z)}`, {});
  shown.forEach(({ side, title, bar, bodies }, panel) => {
    const { values, places } = bodies[hit.number], port = ports[panel];
    const [cx, cy] = camera.see(places.map(hit.read), port.getBoundingClientRect());
    port.querySelector("circle")?.remove();
    element(port, "circle", "", { cx, cy, r: 4 });
    const value = values && fixed(hit.read(values), Math.max(-bar.low, bar.high), 4);
    if (values) element(reading, "b", `${title}: ${value} ${field().unit}`, { class: side });
  });
}

function followPointer(port, index) {
  let last = null;
  const within = (event, box = port.getBoundingClientRect()) => [event.clientX - box.left, event.clientY - box.top, box];
  port.onpointerdown = (event) => {
    port.setPointerCapture((last = event).pointerId);
    read(index, ...(pivot = within(event)));
  };
  port.onpointerup = port.onpointercancel = () => last = null;
  port.onpointermove = (event) => {
    if (!last) return read(index, ...within(event));
    camera[event.shiftKey ? "pan" : "turn"](event.clientX - last.clientX, event.clientY - last.clientY, within(event)[2]);
    last = event;
    look();
  };
  port.onwheel = (event) => {
    if (!event.ctrlKey) return;  // the wheel alone scrolls the page
    event.preventDefault();
    controls.zoom.valueAsNumber -= Math.max(-0.4, Math.min(0.4, event.deltaY / 50));
    camera.zoomAt(2 ** controls.zoom.value, ...within(event));
    look();
  };
}

// The slider zooms on the place last clicked, since a finger cannot move the view.
function zoomIn() {
  const box = ports[0].getBoundingClientRect();
  camera.zoomAt(2 ** controls.zoom.value, ...(pivot ?? [box.width / 2, box.height / 2, box]));
  look();
}

async function start() {
  if (!document.createElement("canvas").getContext("webgl2")) return;  // the pictures stay
  root.classList.add("live");
  canvas = await openCanvas(surface);
  const asked = location.hash.replace("#view-", ""), first = data.stages.find((each) => each.stills[asked]);
  offer(controls.method, data.stages.map((each) => [each.reference, each.labels[each.reference]]), first?.reference);
  chooseStage();
  if (first) controls.field.value = first.stills[asked];
  controls.reset.onclick = () => (resetView(), draw());
  controls.reset.form.oninput = ({ target }) => {
    if (target === controls.zoom) return zoomIn();
    if (target === controls.method) chooseStage();
    if (target === controls.axis) placeSection();
    sectionMoved ||= target === controls.axis || target === controls.position;
    draw();
  };
  await draw();
  ports.forEach(followPointer);
  new ResizeObserver(() => surface.clientWidth && (dispatchEvent(new Event("resize")), look())).observe(surface);
  if (first) root.scrollIntoView();
}

start();
