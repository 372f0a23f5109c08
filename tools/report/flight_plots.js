// The flight over time.
const STATE_COLOURS = { waiting: "#d62828", idle: "#c9ced6", flying: "#0a8f3c", looking: "#e6b800", stopping: "#e08600",
                        following: "#6f9fd8" };
const LINE_COLOURS = ["#1f6fb2", "#e08600"];

// `lines` maps the name of each line to its column. The limit, if there is one, is drawn in red.
class Plot {
  constructor(parent, samples, title, lines, { limit, low, high } = {}) {
    const [least, most] = range(Object.values(lines).flatMap(key => samples.map(sample => sample[key])));
    Object.assign(this, { samples, title, lines, limit, low: low ?? least - 0.1, high: high ?? most + 0.1 });
    this.pen = addCanvas(add(parent, "div"), 600, 300);
  }

  draw(now) {
    const { pen, samples, limit, low, high } = this;
    const end = samples[samples.length - 1].time;
    const at = (time, value) => [10 + 580 * time / end, 270 - 210 * (Math.min(value, high) - low) / (high - low)];
    pen.clearRect(0, 0, 600, 300);
    for (const level of limit ? [limit, -limit].filter(value => value > low) : []) stroke(pen, [at(0, level), at(end, level)], "#d62828", 2, [8, 6]);
    if (low <= 0 && high > 0) stroke(pen, [at(0, 0), at(end, 0)], "#bbb", 1);
    Object.entries(this.lines).forEach(([name, key], i) => {
      stroke(pen, samples.map(sample => at(sample.time, sample[key])), LINE_COLOURS[i], i ? 2 : 3.5);
      label(pen, `${name} ${now[key]?.toFixed(2)}`, 10 + 200 * i, 50, LINE_COLOURS[i]);
    });
    stroke(pen, [at(now.time, low), at(now.time, high)], "#111", 1.5);
    label(pen, this.title, 10, 24);
    label(pen, limit ? `limit ${limit}` : `${low.toFixed(1)} to ${high.toFixed(1)}`, 590, 24, limit ? "#d62828" : "#667", "right");
    label(pen, "0", 10, 293, "#667");
    label(pen, `${end.toFixed(1)} s`, 590, 293, "#667", "right");
  }
}

function addPlots(parent, samples, limits) {
  for (const s of samples) s.error = Math.hypot(s.estimate_x - s.command_x, s.estimate_y - s.command_y, s.estimate_z - s.command_z);
  samples.forEach((s, i) => {  // so that a yaw does not jump at half a turn
    const near = (angle, other) => angle + 2 * Math.PI * Math.round((other - angle) / (2 * Math.PI));
    s.estimate_yaw = near(s.estimate_yaw, samples[i - 1]?.estimate_yaw ?? 0);
    s.command_yaw = near(s.command_yaw, s.estimate_yaw);
  });
  const upTo = limit => ({ limit, low: 0, high: 1.25 * limit });
  const both = name => ({ command: `command_${name}`, estimate: `estimate_${name}` });
  const rows = [[
    ["speed, m/s", { command: "speed", estimate: "estimate_speed" }, upTo(limits.speed)],
    ["acceleration, m/s²", { command: "acceleration" }, upTo(limits.acceleration)],
    ["yaw rate, rad/s", { command: "yaw_rate" }, { ...upTo(limits.yaw_rate), low: -1.25 * limits.yaw_rate }],
    ["estimate to command, m", { distance: "error" }, upTo(limits.tracking)],
  ], [
    ["x, m", both("x")], ["y, m", both("y")], ["z, m", both("z")], ["yaw, rad", both("yaw")],
  ]];
  if (samples[0].clearance !== null)
    rows[1].push(["clearance, m", { true: "clearance" }, { limit: limits.clearance, low: 0, high: Math.max(1.2, 3 * limits.clearance) }]);
  return rows.flatMap(plots => {
    const row = add(parent, "div", "", "row plots");
    return plots.map(plot => new Plot(row, samples, ...plot));
  });
}

// The states as a band, over a mark for each episode.
function drawTimeline(pen, { statuses, troubles, differences = [] }, end, now) {
  const band = (from, to, y, height, colour) => {
    pen.fillStyle = colour;
    pen.fillRect(2400 * from / end, y, Math.max(2400 * (to - from) / end, 4), height);
  };
  pen.clearRect(0, 0, 2400, 80);
  statuses.forEach(({ time, state }, i) => band(time, statuses[i + 1]?.time ?? end, 0, 44, STATE_COLOURS[state]));
  for (const { from, to } of troubles) band(from, to, 48, 14, "#111");
  for (const { from, to } of differences) band(from, to, 66, 14, COLOURS.alternative);
  band(now.time, now.time, 0, 80, "#111");
}
