const { table, flights } = data;
document.title = `raptor: ${data.suite}`;
const reached = flights.filter(flight => flight.outcome === "reached");
add(document.body, "h1", `${data.suite}: ${reached.length} of ${flights.length} flights reached their goal`);
add(document.body, "p", data.about);
add(add(document.body, "p"), "code", data.command);
addTable(document.body, Object.keys(table[0]), table.map(Object.values));
add(document.body, "p", "Energy is in m²/s⁵, and \"90% s\" is the ninth decile of the times. Time, distance, energy, sighting and replans are medians of the flights that arrived.");

// One strip of dots for each row of the table. The columns before "reached" name the row.
const columns = Object.keys(table[0]);
const keys = columns.slice(0, columns.indexOf("reached"));
const nameOf = row => keys.map(key => row[key]).join(", ");
add(document.body, "h2", "The time of each flight; red did not arrive");
const pen = addCanvas(document.body, 2000, 30 * table.length + 50);
const longest = Math.max(1, ...table.map(row => 2 * row["time s"]));
const x = time => 400 + 1570 * Math.min(time / longest, 1);
for (let time = 0; time <= longest; time += 5 * Math.ceil(longest / 100)) {
  stroke(pen, [[x(time), 0], [x(time), 30 * table.length + 15]], "#e4e8ed", 2);
  label(pen, `${time} s`, x(time), 30 * table.length + 40, "#667", "center");
}
table.forEach((row, i) => {
  label(pen, nameOf(row), 380, 30 * i + 27, "#1d2530", "right");
  for (const flight of flights.filter(other => nameOf(other) === nameOf(row))) {
    disc(pen, [x(flight.time), 30 * i + 20], 7, flight.outcome === "reached" ? "#1f6fb266" : "#d62828");
  }
});

const failures = flights.filter(flight => flight.outcome !== "reached" || flight.promise_broken);
add(document.body, "h2", failures.length ? "Flights that did not arrive, or broke the promise" : "No flight failed");
for (const flight of failures) {
  const why = [flight.outcome, flight.detail, flight.promise_broken].filter(Boolean).join("; ");
  const entry = add(document.body, "p");
  add(entry, "div", `${nameOf(flight)}: ${why}`, flight.promise_broken ? "bad" : "");
  add(entry, "code", `${flight.command} --report flight.html`);
}
