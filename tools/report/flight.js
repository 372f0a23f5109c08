// The page of one flight.
const { world, moments, limits, figures } = data;
const samples = data.samples.map(row => Object.fromEntries(row.map((value, i) => [data.columns[i], value])));
const end = samples[samples.length - 1].time;
moments.forEach((moment, i) => { moment.zones ??= moments[i - 1].zones; });

document.title = `raptor: ${world.name}`;
add(document.body, "h1", data.log ? `${world.name}: ${figures.time.toFixed(0)} s; ${figures.outcome}`
                                  : `${world.name}: ${figures.outcome} after ${figures.time.toFixed(2)} s`);
add(add(document.body, "p"), "code", data.command);
for (const text of [figures.detail, figures.promise_broken]) if (text) add(document.body, "p", text, "bad");
if (data.holds_decisions === false)
  add(document.body, "p", "This log holds only the inputs. Its commands and statuses were worked out again, and may not be those that were flown.", "bad");

// A line for each list of episodes, with a button for each time.
function addEpisodes(title, lines, otherwise) {
  add(document.body, "h2", title);
  if (!lines.length) return add(document.body, "p", otherwise);
  const list = add(document.body, "ul", "", "episodes");
  for (const episodes of lines) {
    const line = add(list, "li");
    const worst = episodes.reduce((one, other) => other.severity > one.severity ? other : one);
    for (const { from, to } of episodes.slice(0, 8))
      add(line, "button", to - from < 0.1 ? `${from.toFixed(1)} s` : `${from.toFixed(1)} to ${to.toFixed(1)} s`).onclick = () => goTo(from);
    line.append(episodes.length > 8 ? `and ${episodes.length - 8} more: ` : "", worst.text);
  }
}
const alike = new Map();
for (const episode of data.troubles) alike.set(episode.kind, [...alike.get(episode.kind) ?? [], episode]);
addEpisodes("What went wrong", [...alike.values()], "Nothing that the planner noticed.");
if (data.differences)
  addEpisodes("Where this replay decides otherwise", data.differences.map(episode => [episode]), "Nowhere, by enough to matter.");

const views = add(document.body, "div", "", "row");
const map = new FlightMap(add(views, "div", "", "wide"), data, samples);
const aside = add(views, "div");
const camera = addCanvas(aside, 640, 480);
add(aside, "small", "Depth: red is near, blue is 10 m, and black is no reading.");
const statusText = add(aside, "p");
const isUnused = name => (name === "alternative" && !data.differences) || (name === "walker" && data.log);
addLegend(aside, Object.fromEntries(Object.entries(COLOURS).filter(([name]) => !isUnused(name))));
add(aside, "p", `The path runs from blue at rest to orange at ${limits.speed} m/s.` +
                (data.log ? " It is the estimate's, over the map as it was at the end." : ""));

const controls = add(document.body, "div", "", "controls");
const play = add(controls, "button", "Play");
const slider = Object.assign(add(controls, "input"), { type: "range", max: moments.length - 1, ariaLabel: "Time" });
const clock = add(controls, "span");
const timeline = addCanvas(document.body, 2400, 80);
addLegend(document.body, { ...STATE_COLOURS, "something went wrong": "#111" });
const plots = addPlots(document.body, samples, limits);

const UNITS = { "s": "time duration silence", "m": "distance clearance to_goal tracking jump sighting",
                "m/s": "top_speed end_speed speed", "m/s²": "acceleration axis_acceleration", "m/s³": "jerk",
                "m²/s⁵": "energy", "rad": "end_yaw", "rad/s": "yaw_rate", "rad/s²": "yaw_acceleration" };
const unitOf = name => Object.keys(UNITS).find(unit => UNITS[unit].split(" ").includes(name)) ?? "";
const tables = add(document.body, "div", "", "row");
const numbers = Object.entries(figures).filter(([, value]) => typeof value === "number")
  .map(([name, value]) => [name, value, unitOf(name)]);
for (const [title, rows] of [["Figures", numbers.slice(0, 10)], ["\u00a0", numbers.slice(10)],
                             ["Seconds beyond straight lines at the speed limit", Object.entries(data.time_lost ?? {})]]) {
  if (!rows.length) continue;
  const column = add(tables, "div");
  add(column, "h2", title);
  addTable(column, [], rows.map(([name, value, unit = "s"]) => [name.replace("_", " "), value, unit]));
}

function draw() {
  const moment = moments[slider.value];
  const now = samples.find(sample => sample.time >= moment.time) ?? samples[samples.length - 1];
  map.draw(moment, now);
  drawCamera(camera, moment.depth);
  drawTimeline(timeline, data, end, now);
  for (const plot of plots) plot.draw(now);
  statusText.textContent = data.statuses.filter(status => status.time <= moment.time).pop()?.text;
  clock.textContent = `${moment.time.toFixed(1)} s`;
}

function goTo(time) {
  slider.value = moments.filter(moment => moment.time < time).length;
  draw();
}

let timer = null;
play.onclick = () => {
  const advance = () => { slider.value = (Number(slider.value) + 1) % moments.length; draw(); };
  timer = timer ? clearInterval(timer) : setInterval(advance, 200);
  play.textContent = timer ? "Pause" : "Play";
};
slider.oninput = draw;
timeline.canvas.onclick = event => goTo(end * event.offsetX / timeline.canvas.clientWidth);
// A link may name a time, as in flight.html#7.5.
goTo(location.hash ? Number(location.hash.slice(1)) : data.troubles[0]?.from ?? figures.time / 2);
