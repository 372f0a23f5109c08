// The flight from above and from the side, and the camera's view.
const COLOURS = { candidates: "#8d99ae", plan: "#7b2cbf", committed: "#0a8f3c", brake: "#d62828", guide: "#e08600",
                  frontier: "#e500a4", walker: "#8c5a2b", tracked: "#ff5400", "seen free": "#d3e8f7",
                  "guessed free": "#f6ebbb", "seen obstacle": "#e9b8b0", alternative: "#00a6b8" };
const ZONE_COLOURS = { "fence": "#b3261e", "keep out": "#d62828", "slow": "#e08600", "clear": "#0a8f3c" };
const placeOf = sample => [sample.x, sample.y, sample.z];

function cornersOf({ centre, half, yaw, round }) {
  const [c, s] = [Math.cos(yaw), Math.sin(yaw)];
  const circle = Array.from({ length: 24 }, (_, i) => [Math.cos(i * Math.PI / 12), Math.sin(i * Math.PI / 12)]);
  return (round ? circle : [[1, 1], [1, -1], [-1, -1], [-1, 1]]).map(([i, j]) =>
    [centre[0] + i * half[0] * c - j * half[1] * s, centre[1] + i * half[0] * s + j * half[1] * c, centre[2]]);
}

class FlightMap {
  constructor(parent, { world, limits }, samples) {
    Object.assign(this, { world, limits, above: addCanvas(parent, 1800, 860), side: addCanvas(parent, 1800, 220) });
    const stride = Math.ceil(samples.length / 3000);
    this.path = samples.filter((_, i) => i % stride === 0);
    const extent = this.extent = [0, 1, 2].map(axis => range([...samples.map(placeOf), ...world.waypoints].map(p => p[axis])));
    const size = axis => extent[axis][1] - extent[axis][0];
    const middle = axis => (extent[axis][0] + extent[axis][1]) / 2;
    const along = this.along = size(0) >= size(1) ? 0 : 1;  // both views run along the longer side of the flight
    const scale = this.scale = Math.min(1800 / (size(along) + 6), 860 / (size(1 - along) + 6));
    const bottom = Math.min(extent[2][0] - 0.5, 0);
    this.top = Math.max(extent[2][1], limits.height ?? 0) + 0.5;
    this.fromAbove = p => [900 + (p[along] - middle(along)) * scale,
                           430 + (p[1 - along] - middle(1 - along)) * (along ? scale : -scale)];
    this.fromSide = p => [this.fromAbove(p)[0], 215 - (p[2] - bottom) / (this.top - bottom) * 210];
  }

  draw(moment, now) {
    const { above, side, fromAbove, fromSide, scale } = this;
    for (const pen of [above, side]) pen.clearRect(0, 0, 1800, 860);
    this.drawSeen(moment);
    this.drawSolids(now.z);
    this.drawPoints(now.z);
    for (const { kind, corners } of moment.zones) {
      polygon(above, corners.map(fromAbove), kind === "fence" ? "transparent" : ZONE_COLOURS[kind] + "22", ZONE_COLOURS[kind], [14, 7]);
      const [x, y] = fromAbove(corners[0]);
      label(above, kind, x + 6, y - 6, ZONE_COLOURS[kind]);
    }
    for (const { path, radius } of moment.movers) {
      disc(above, fromAbove(path[0]), radius * scale + 3, COLOURS.tracked);
      stroke(above, path.map(fromAbove), COLOURS.tracked, 3, [6, 6]);
    }
    for (const { place, radius } of moment.walkers) disc(above, fromAbove(place), radius * scale, COLOURS.walker);
    for (const z of [0, this.limits.height ?? 0]) stroke(side, [0, 1800].map(x => [x, fromSide([0, 0, z])[1]]), "#888", 2, z ? [8, 8] : []);
    const edge = turn => [now.x + 2 * Math.cos(now.yaw + turn), now.y + 2 * Math.sin(now.yaw + turn)];
    stroke(above, [edge(-0.69), placeOf(now), edge(0.69)].map(fromAbove), "#111", 1.5);
    this.drawFlight(above, fromAbove, moment, now);
    this.drawFlight(side, fromSide, moment, now);
    stroke(above, [[20, 840], [20 + 2 * scale, 840]], "#1d2530", 3);
    label(above, `2 m, from above, cut at z = ${now.z.toFixed(1)} m; ${"xy"[this.along]} points to the right`, 20, 828);
    label(side, `from the side, up to z = ${this.top.toFixed(1)} m`, 20, 26);
  }

  fillSquare(centre, size) {
    this.above.fillRect(...this.fromAbove(centre).map(v => v - size / 2), size, size);
  }

  drawSeen({ seen, seen_corner: corner, seen_step: step }) {
    const names = { ".": "seen free", "?": "guessed free", "#": "seen obstacle" };
    for (let i = 0; i < seen.pixels.length; ++i) {
      if (seen.pixels[i] === " ") continue;
      this.above.fillStyle = COLOURS[names[seen.pixels[i]]];
      const centre = [corner[0] + (i % seen.width + 0.5) * step, corner[1] + (Math.floor(i / seen.width) + 0.5) * step];
      this.fillSquare(centre, step * this.scale + 0.5);
    }
  }

  // Whether the side view shows something that has these corners.
  isBeside(corners) {
    const [near, far] = range(corners.map(p => p[1 - this.along]));
    return near < this.extent[1 - this.along][1] + 0.5 && far > this.extent[1 - this.along][0] - 0.5;
  }

  // What is over the vehicle has only an outline, so that no roof hides a room, and no lintel a door.
  drawSolids(height) {
    const { above, side, fromAbove, fromSide, scale } = this;
    for (const solid of this.world.solids) {
      const corners = cornersOf(solid);
      const [low, high] = [solid.centre[2] - solid.half[2], solid.centre[2] + solid.half[2]];
      if (low > height + this.limits.clearance) polygon(above, corners.map(fromAbove), "transparent", "#4a556844", [4, 6]);
      else polygon(above, corners.map(fromAbove), high < height - this.limits.clearance ? "#4a55682a" : "#4a5568");
      if (!this.isBeside(corners)) continue;
      const [left, right] = range(corners.map(p => fromSide(p)[0]));
      const [top, bottom] = [high, low].map(z => fromSide([0, 0, z])[1]);
      polygon(side, [[left, top], [right, top], [right, bottom], [left, bottom]], "#3c46552e");
    }
    for (const { ends, radius } of this.world.poles) {
      stroke(above, ends.map(fromAbove), "#4a5568b3", Math.max(2 * radius * scale, 1));
      if (this.isBeside(ends)) stroke(side, ends.map(fromSide), "#3c46552e", Math.max(2 * radius * scale, 1));
    }
  }

  drawPoints(height) {
    const size = Math.max(0.1 * this.scale, 2);
    this.side.fillStyle = "#3c465518";
    for (const [colour, low, high] of [["#c9ced6", -Infinity, height - 0.3], ["#4a5568", height - 0.3, height + 0.3]]) {
      this.above.fillStyle = colour;
      for (const point of this.world.points) {
        if (point[2] > low && point[2] <= high) this.fillSquare(point, size);
      }
    }
    for (const point of this.world.points) if (this.isBeside([point])) this.side.fillRect(...this.fromSide(point), 4, 4);
  }

  drawFlight(pen, project, moment, now) {
    const { path, limits } = this;
    path.slice(1).forEach((sample, i) => stroke(pen, [path[i], sample].map(s => project(placeOf(s))),
                                                `hsl(${240 - 220 * Math.min(sample.speed / limits.speed, 1)}, 85%, 48%)`, 4));
    for (const candidate of moment.candidates) stroke(pen, candidate.map(project), COLOURS.candidates, 2);
    stroke(pen, moment.guide.map(project), COLOURS.guide, 3, [10, 8]);
    for (const [name, width] of [["plan", 3], ["committed", 7], ["brake", 7], ["alternative", 5]]) stroke(pen, moment[name].map(project), COLOURS[name], width);
    if (moment.frontier) disc(pen, project(moment.frontier), 8, COLOURS.frontier);
    for (const waypoint of this.world.waypoints) disc(pen, project(waypoint), 9, COLOURS.committed);
    disc(pen, project(placeOf(now)), Math.min(Math.max(limits.clearance * this.scale, 5), 14), "#111");
  }
}

function drawCamera(pen, { width, height, pixels }) {
  pen.clearRect(0, 0, 640, 480);
  if (!width) return label(pen, "No image has come.", 20, 40);
  for (let i = 0; i < pixels.length; ++i) {
    const level = pixels.charCodeAt(i) - 48;
    pen.fillStyle = level ? `hsl(${Math.min(level * 6.5, 260)}, 70%, ${62 - level * 0.6}%)` : "#14181f";
    pen.fillRect(i % width * 640 / width, Math.floor(i / width) * 480 / height, 640 / width + 1, 480 / height + 1);
  }
}
