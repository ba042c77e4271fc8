// One camera for all the panels. It is parallel, so the axes read true, and it keeps z upward.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

class Camera {
  constructor(frame) {
    const [x, y, z] = data.eye;
    Object.assign(this, { frame, centre: frame.centre, zoom: 1 });
    [this.azimuth, this.elevation] = [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))];
  }

  // To the right, up, and toward the eye.
  get axes() {
    const [ca, sa, ce, se] = [this.azimuth, this.elevation].flatMap((angle) => [Math.cos(angle), Math.sin(angle)]);
    return [[-sa, ca, 0], [-se * ca, -se * sa, ce], [ce * ca, ce * sa, se]];
  }

  pixelsPerMetre({ width, height }) {
    return this.zoom * Math.min(width / this.frame.across, height / this.frame.up) / 2;
  }

  // A point's place in a panel, in pixels from its top left corner, and how near it is.
  see(point, box) {
    const offset = point.map((along, axis) => along - this.centre[axis]), scale = this.pixelsPerMetre(box);
    const [right, up, toward] = this.axes.map((axis) => scale * dot(axis, offset));
    return [box.width / 2 + right, box.height / 2 - up, toward];
  }

  // The same for columns of x, y and z.
  seeAll([x, y, z], box) {
    const [origin, ...ends] = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]].map((point) => this.see(point, box));
    return origin.map((start, part) => {
      const [a, b, c] = ends.map((end) => end[part] - start);
      return x.map((_, i) => start + a * x[i] + b * y[i] + c * z[i]);
    });
  }

  turn(right, down) {
    this.azimuth -= right / 150;
    this.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.elevation + down / 150));
  }

  pan(right, down, box) {
    const [across, up] = this.axes, scale = this.pixelsPerMetre(box);
    this.centre = this.centre.map((along, axis) => along - (right * across[axis] - down * up[axis]) / scale);
  }

  // The place at (u, v) stays there.
  zoomAt(zoom, u, v, box) {
    const growth = zoom / this.zoom;
    this.zoom = zoom;
    this.pan((1 - growth) * (u - box.width / 2), (1 - growth) * (v - box.height / 2), box);
  }
}
