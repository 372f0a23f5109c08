const { world, samples, moments, limits, figures } = data;
const COLOURS = { candidates: "#8d99ae", plan: "#7b2cbf", committed: "#0a8f3c", brake: "#d62828", guide: "#e08600",
                  frontier: "#e500a4", walker: "#8c5a2b", tracked: "#ff5400", "seen free": "#a9d3f0", "guessed free": "#e6cf73" };
const placeOf = sample => [sample.x, sample.y, sample.z];
const speedColour = speed => `hsl(${240 - 220 * Math.min(speed / limits.speed, 1)}, 85%, 48%)`;
const range = values => values.reduce(([low, high], v) => [Math.min(low, v), Math.max(high, v)], [Infinity, -Infinity]);
const extent = [0, 1, 2].map(axis => range([...samples.map(placeOf), ...world.waypoints].map(p => p[axis])));

document.title = `raptor: ${world.name}`;
add(document.body, "h1", `${world.name}: ${figures.outcome} after ${figures.time.toFixed(2)} s`);
add(add(document.body, "p"), "code", data.command);
for (const text of [figures.detail, figures.promise_broken]) if (text) add(document.body, "p", text, "bad");

const views = add(document.body, "div", "", "row");
const maps = add(views, "div", "", "wide");
const above = addCanvas(maps, 1800, 860);
const side = addCanvas(maps, 1800, 220);
const aside = add(views, "div");
const camera = addCanvas(aside, 640, 480);
const stateText = add(aside, "p");
const legend = add(aside, "p", "", "legend");
for (const [name, colour] of Object.entries(COLOURS)) {
  add(legend, "span", `■ ${name}`).style.color = colour;
  legend.append(" ");
}
add(aside, "p", `The path runs from blue at rest to orange at ${limits.speed} m/s.`);
const controls = add(document.body, "div", "", "controls");
const play = add(controls, "button", "Play");
const slider = Object.assign(add(controls, "input"), { type: "range", max: moments.length - 1, ariaLabel: "Time" });
const clock = add(controls, "span");
const plotRow = add(document.body, "div", "", "row");
const plots = [["speed", "m/s"], ["acceleration", "m/s²"], ["yaw_rate", "rad/s"], ["clearance", "m"]]
  .map(([key, unit]) => ({ key, unit, pen: addCanvas(add(plotRow, "div"), 600, 300) }));

const UNITS = { "s": "time duration silence", "m": "distance clearance to_goal tracking jump sighting",
                "m/s": "top_speed end_speed speed", "m/s²": "acceleration axis_acceleration", "m/s³": "jerk",
                "m²/s⁵": "energy", "rad": "end_yaw", "rad/s": "yaw_rate", "rad/s²": "yaw_acceleration" };
const unitOf = name => Object.keys(UNITS).find(unit => UNITS[unit].split(" ").includes(name)) ?? "";
const tables = add(document.body, "div", "", "row");
const numbers = Object.entries(figures).filter(([, value]) => typeof value === "number")
  .map(([name, value]) => [name, value, unitOf(name)]);
for (const [title, rows] of [["Figures", numbers.slice(0, 10)], ["\u00a0", numbers.slice(10)],
                             ["Seconds beyond a straight line at the speed limit", Object.entries(data.time_lost)]]) {
  const column = add(tables, "div");
  add(column, "h2", title);
  addTable(column, [], rows.map(([name, value, unit = "s"]) => [name.replace("_", " "), value, unit]));
}

// The side view runs along the longer side of the flight.
const size = axis => extent[axis][1] - extent[axis][0];
const middle = axis => (extent[axis][0] + extent[axis][1]) / 2;
const along = size(0) >= size(1) ? 0 : 1;
const scale = Math.min(1800 / (size(0) + 6), 860 / (size(1) + 6));
const fromAbove = p => [900 + (p[0] - middle(0)) * scale, 430 - (p[1] - middle(1)) * scale];
const [bottom, top_] = [Math.min(extent[2][0] - 0.5, 0), Math.max(extent[2][1], limits.height ?? 0) + 0.5];
const fromSide = p => [900 + (p[along] - middle(along)) * (along ? 1800 / (size(1) + 6) : scale),
                       215 - (p[2] - bottom) / (top_ - bottom) * 210];

function cornersOf({ centre, half, yaw }) {
  const [c, s] = [Math.cos(yaw), Math.sin(yaw)];
  return [[1, 1], [1, -1], [-1, -1], [-1, 1]].map(([i, j]) =>
    [centre[0] + i * half[0] * c - j * half[1] * s, centre[1] + i * half[0] * s + j * half[1] * c, centre[2]]);
}

function drawWorld(moment) {
  above.fillStyle = "#dcedf9";
  const { seen, seen_corner: corner, seen_step: step } = moment;
  for (let i = 0; i < seen.pixels.length; ++i) {
    if (seen.pixels[i] === " ") continue;
    above.fillStyle = { ".": "#d3e8f7", "?": "#f6ebbb", "#": "#e9b8b0" }[seen.pixels[i]];
    const place = [corner[0] + i % seen.width * step, corner[1] + (Math.floor(i / seen.width) + 1) * step];
    above.fillRect(...fromAbove(place), step * scale + 0.5, step * scale + 0.5);
  }
  side.fillStyle = "rgba(60, 70, 85, 0.18)";
  for (const solid of world.solids) {
    const corners = cornersOf(solid);
    const [low, high] = [solid.centre[2] - solid.half[2], solid.centre[2] + solid.half[2]];
    const colour = low <= extent[2][0] && high >= extent[2][1] ? "#4a5568" : "rgba(74, 85, 104, 0.4)";
    if (solid.round) {
      disc(above, fromAbove(solid.centre), solid.half[0] * scale, colour);
    } else {
      stroke(above, corners.map(fromAbove), "transparent", 1);
      above.fillStyle = colour;
      above.fill();
    }
    const [near, far] = range(corners.map(p => p[1 - along]));
    if (near > extent[1 - along][1] + 0.5 || far < extent[1 - along][0] - 0.5) continue;
    const [left, right] = range(corners.map(p => fromSide(p)[0]));
    side.fillRect(left, fromSide([0, 0, high])[1], right - left, (high - low) / (top_ - bottom) * 210);
  }
  for (const { ends, radius } of world.poles) {
    stroke(above, ends.map(fromAbove), "rgba(74, 85, 104, 0.7)", Math.max(2 * radius * scale, 1));
    const [near, far] = range(ends.map(p => p[1 - along]));
    if (near > extent[1 - along][1] + 0.5 || far < extent[1 - along][0] - 0.5) continue;
    stroke(side, ends.map(fromSide), "rgba(60, 70, 85, 0.18)", Math.max(2 * radius * scale, 1));
  }
  for (const { path, radius } of moment.movers) {
    disc(above, fromAbove(path[0]), radius * scale + 3, COLOURS.tracked);
    stroke(above, path.map(fromAbove), COLOURS.tracked, 3, [6, 6]);
  }
  for (const { place, radius } of moment.walkers) disc(above, fromAbove(place), radius * scale, COLOURS.walker);
  for (const point of world.points) {
    disc(above, fromAbove(point), Math.max(0.06 * scale, 1), "#4a5568");
    disc(side, fromSide(point), 2, "rgba(60, 70, 85, 0.18)");
  }
  for (const z of [0, limits.height ?? 0]) stroke(side, [0, 1800].map(x => [x, fromSide([0, 0, z])[1]]), "#888", 2, z ? [8, 8] : []);
  stroke(above, [[20, 840], [20 + 2 * scale, 840]], "#1d2530", 3);
  label(above, "2 m, from above", 20, 828);
  label(side, `from the side, up to z = ${top_.toFixed(1)} m`, 20, 26);
}

function drawFlight(pen, project, moment, now) {
  samples.slice(1).forEach((sample, i) =>
    stroke(pen, [samples[i], sample].map(s => project(placeOf(s))), speedColour(sample.speed), 4));
  for (const candidate of moment.candidates) stroke(pen, candidate.map(project), COLOURS.candidates, 2);
  stroke(pen, moment.guide.map(project), COLOURS.guide, 3, [10, 8]);
  for (const [name, width] of [["plan", 3], ["committed", 7], ["brake", 7]]) stroke(pen, moment[name].map(project), COLOURS[name], width);
  if (moment.frontier) disc(pen, project(moment.frontier), 8, COLOURS.frontier);
  for (const waypoint of world.waypoints) disc(pen, project(waypoint), 9, COLOURS.committed);
  disc(pen, project(placeOf(now)), Math.max(limits.clearance * scale, 5), "#111");
}

function drawCamera({ width, height, pixels }) {
  if (!width) return label(camera, "This vehicle has no camera.", 20, 40);
  for (let i = 0; i < pixels.length; ++i) {
    const level = pixels.charCodeAt(i) - 48;
    camera.fillStyle = level ? `hsl(${Math.min(level * 6.5, 260)}, 70%, ${62 - level * 0.6}%)` : "#14181f";
    camera.fillRect(i % width * 640 / width, Math.floor(i / width) * 480 / height, 640 / width + 1, 480 / height + 1);
  }
  label(camera, "depth: red is near, blue 10 m, black no reading", 12, 468, "#fff");
}

function drawPlot({ key, unit, pen }, now) {
  const signed = key === "yaw_rate";
  const high = key === "clearance" ? Math.max(1.2, 3 * limits.clearance) : 1.25 * limits[key];
  const low = signed ? -high : 0;
  const end = samples[samples.length - 1].time;
  const at = (time, value) => [10 + 580 * time / end, 270 - 235 * (Math.min(value, high) - low) / (high - low)];
  for (const limit of signed ? [limits[key], -limits[key]] : [limits[key]]) stroke(pen, [at(0, limit), at(end, limit)], "#d62828", 2, [8, 6]);
  stroke(pen, [at(0, 0), at(end, 0)], "#bbb", 1);
  stroke(pen, samples.map(sample => at(sample.time, sample[key])), "#1f6fb2", 2.5);
  stroke(pen, [at(now.time, low), at(now.time, high)], "#111", 1.5);
  label(pen, `${key.replace("_", " ")}: ${now[key].toFixed(2)} ${unit}`, 10, 24);
  label(pen, `limit ${limits[key]}`, 590, 24, "#d62828", "right");
  label(pen, "0", 10, 293, "#667");
  label(pen, `${end.toFixed(1)} s`, 590, 293, "#667", "right");
}

function draw() {
  const moment = moments[slider.value];
  const now = samples.find(sample => sample.time >= moment.time) ?? samples[samples.length - 1];
  for (const pen of [above, side, camera, ...plots.map(plot => plot.pen)]) pen.clearRect(0, 0, 1800, 860);
  drawWorld(moment);
  const edge = turn => [now.x + 2 * Math.cos(now.yaw + turn), now.y + 2 * Math.sin(now.yaw + turn)];
  stroke(above, [edge(-0.69), placeOf(now), edge(0.69)].map(fromAbove), "#111", 1.5);
  drawFlight(above, fromAbove, moment, now);
  drawFlight(side, fromSide, moment, now);
  drawCamera(moment.depth);
  for (const plot of plots) drawPlot(plot, now);
  stateText.textContent = moment.state;
  clock.textContent = `${moment.time.toFixed(1)} s`;
}

let timer = null;
play.onclick = () => {
  const advance = () => { slider.value = (Number(slider.value) + 1) % moments.length; draw(); };
  timer = timer ? clearInterval(timer) : setInterval(advance, 200);
  play.textContent = timer ? "Pause" : "Play";
};
slider.oninput = draw;
// A link may name a time, as in flight.html#7.5.
const wanted = location.hash ? Number(location.hash.slice(1)) : figures.time / 2;
slider.value = moments.filter(moment => moment.time < wanted).length;
draw();
