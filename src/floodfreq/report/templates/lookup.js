const study = JSON.parse(document.getElementById("lookup-data").textContent);
const stations = new Map(study.stations);
const [search, durationChoice, modelChoice, panel] = ["station-search", "station-duration", "station-model", "station"]
  .map((id) => document.getElementById(id));
const interval = panel.dataset.interval;
const variate = (period) => -Math.log(-Math.log(1 - 1 / period));
const variates = study.periods.map(variate);
const OBSERVED = "#222222";

function frequencyChart(title, from, to, top) {
  const ticks = [1.1, 2, 5, 10, 20, 50, 100, 200, 1000, 1e4, 1e5, 1e6]
    .map((period) => [variate(period), plain(period)])
    .filter(([position]) => position >= from && position <= to + 1e-9);
  return chart({ title, xLabel: "Return period (years)", xRange: [from - 0.1, to + 0.1], xTicks: ticks, top });
}

function modelsChart(station, duration, model) {
  const [years, floods] = station.maxima[duration.key];
  const order = years.map((_, index) => index).sort((a, b) => floods[b] - floods[a]);
  // Gringorten's plotting positions.
  const positions = order.map((_, rank) => variate((years.length + 0.12) / (rank + 0.56)));
  const [estimate, lower, upper] = station.levels[model][duration.key];
  const top = Math.max(...floods, Math.min(upper.at(-1), 3 * estimate.at(-1)));
  const title = `Frequency curves, ${duration.label}, with the ${interval} band of ${model}`;
  const plot = frequencyChart(title, Math.min(positions.at(-1), variates[0]), Math.max(positions[0], variates.at(-1)), top);
  plot.band(variates, lower, upper, study.models[model]);
  for (const [name, curves] of Object.entries(station.levels)) {
    // The adjusted copies of gev would hide it.
    if (!curves[duration.key] || (name !== model && ["gev_isotonic", "gev_quantile_selection"].includes(name))) continue;
    plot.line(variates, curves[duration.key][0], study.models[name], name === model ? 2.6 : 1.2);
    plot.key(name, study.models[name]);
  }
  plot.dots(positions, order.map((i) => floods[i]), OBSERVED, order.map((i) => `${years[i]}: ${digits(floods[i])} m³/s`));
  plot.key("observed", OBSERVED);
  return plot.node;
}

function durationsChart(curves, durations, model) {
  const top = Math.max(...durations.map((duration) => curves[duration.key][0].at(-1)));
  const plot = frequencyChart(`Frequency curves of each duration, ${model}`, variates[0], variates.at(-1), top);
  for (const duration of durations) {
    plot.line(variates, curves[duration.key][0], duration.colour, 1.8);
    plot.key(duration.label, duration.colour);
  }
  return plot.node;
}

function yearChart(title, first, last, top, more = {}) {
  const ticks = roundTicks(first, last, 1).map((year) => [year, String(year)]);
  return chart({ title, xLabel: "Year", xRange: [first, last], xTicks: ticks, top, width: 976, height: 230, ...more });
}

function maximaChart(station, duration) {
  const [years, floods] = station.maxima[duration.key];
  const plot = yearChart(`${years.length} annual maxima, ${duration.label}`, years[0] - 1, years.at(-1) + 1, Math.max(...floods));
  years.forEach((year, index) => plot.line([year, year], [0, floods[index]], "#9aa5b0", 1));
  plot.dots(years, floods, OBSERVED, years.map((year, index) => `${year}: ${digits(floods[index])} m³/s`));
  return plot.node;
}

function coverageChart([years, days, subdaily, used]) {
  const plot = yearChart("Coverage by year", years[0] - 1, years.at(-1) + 1, 366, { yLabel: "Days with data", height: 170 });
  const [DAILY, SUBDAILY, DROPPED] = ["#9ecae1", "#0072B2", "#D55E00"];
  const thickness = Math.min(24, 700 / (years.length + 1));
  years.forEach((year, index) => {
    plot.line([year, year], [0, days[index]], used[index] ? DAILY : DROPPED, thickness);
    if (used[index]) plot.line([year, year], [0, subdaily[index]], SUBDAILY, thickness);
  });
  Object.entries({ daily: DAILY, "sub-daily": SUBDAILY, "year dropped": DROPPED }).forEach((entry) => plot.key(...entry));
  return plot.node;
}

function table(id, caption, head, rows) {
  return html("div", { class: "scroll" }, html("table", { id }, html("caption", {}, caption),
    html("thead", {}, html("tr", {}, head)), html("tbody", {}, rows.map((cells) => html("tr", {}, cells)))));
}

function designTable(curves, durations, model) {
  const head = [html("th", {}, "Return period"), ...durations.map((d) => html("th", { class: "number" }, d.label))];
  const rows = study.periods.map((period, row) => [
    html("th", {}, `${plain(period)} years`),
    ...durations.map((duration) => {
      const [estimate, lower, upper] = curves[duration.key].map((values) => digits(values[row]));
      return html("td", { class: "number" }, html("strong", {}, estimate), html("small", {}, `${lower} – ${upper}`));
    }),
  ]);
  return table("design-floods", `Design floods in m³/s with ${interval} intervals, by ${model}`, head, rows);
}

function ratioTable(ratios, model) {
  const head = ratios.map(([period]) => html("th", { class: "number" }, `${plain(period)} years`));
  const cells = ratios.map(([, ratio, lower, upper]) =>
    html("td", { class: "number" }, html("strong", {}, digits(ratio)), html("small", {}, `${digits(lower)} – ${digits(upper)}`)));
  return table("peak-ratios", `Instantaneous peak ÷ 24 h flood with ${interval} intervals, by ${model}`, head, [cells]);
}

function findingsTable(findings) {
  // Years with the same finding share a row.
  const grouped = new Map();
  for (const [year, finding, detail] of findings) {
    const key = `${finding}\n${detail}`;
    if (!grouped.has(key)) grouped.set(key, { finding, detail, spans: [] });
    const spans = grouped.get(key).spans;
    if (year === null) continue;
    if (spans.at(-1)?.[1] === year - 1) spans.at(-1)[1] = year;
    else spans.push([year, year]);
  }
  const rows = [...grouped.values()].map(({ finding, detail, spans }) => [
    html("td", {}, finding.replaceAll("_", " ")),
    html("td", {}, spans.map(([first, last]) => (first === last ? first : `${first}–${last}`)).join(", ")),
    html("td", {}, detail),
  ]);
  return table("station-findings", "Screening of this station", ["Finding", "Years", "Detail"].map((name) => html("th", {}, name)), rows);
}

function stationParts(station) {
  const model = modelChoice.value;
  const chosen = study.durations.find((duration) => duration.key === durationChoice.value);
  const observed = study.durations.filter((duration) => station.maxima?.[duration.key]);
  const duration = observed.includes(chosen) ? chosen : observed[0];
  const curves = station.levels?.[model] ?? {};
  const fitted = study.durations.filter(({ key }) => curves[key]);
  const parts = fitted.length
    ? [designTable(curves, fitted, model)]
    : [html("p", { class: "warning" }, `This station has no frequency curve by ${model}. Its screening says why.`)];
  parts.push(html("div", { class: "charts" },
    duration && fitted.includes(duration) ? [modelsChart(station, duration, model)] : [],
    fitted.length > 1 ? [durationsChart(curves, fitted, model)] : []));
  if (station.gev?.[duration?.key]) {
    const [median, beta, xi, ess] = station.gev[duration.key];
    parts.push(html("p", { class: "note" }, `Posterior means of gev, ${duration.label}: median ${digits(median)} m³/s, ` +
      `β = ${digits(beta)}, ξ = ${digits(xi)} (positive for a heavy tail), from ${plain(ess)} effective samples.`));
  }
  if (station.ratios?.[model]) parts.push(ratioTable(station.ratios[model], model));
  if (duration) parts.push(maximaChart(station, duration));
  if (station.coverage) parts.push(coverageChart(station.coverage));
  if (station.findings) parts.push(findingsTable(station.findings));
  return parts;
}

function show() {
  const typed = search.value.trim().toLowerCase();
  const matches = [...stations.keys()].filter((name) => name.toLowerCase().includes(typed));
  const exact = stations.has(search.value) ? search.value : matches.find((name) => name.toLowerCase() === typed);
  const name = exact ?? (matches.length === 1 || !typed ? matches[0] : undefined);
  if (name === undefined) {
    const text = matches.length ? `${matches.length} stations match; type more of the id.` : "No station matches.";
    panel.replaceChildren(html("p", {}, text));
    return;
  }
  const heading = html("h3", {}, `Station ${name}${panel.dataset.synthetic ? " (synthetic data)" : ""}`);
  panel.replaceChildren(heading, ...stationParts(JSON.parse(stations.get(name))));
}

for (const name of stations.keys()) document.getElementById("station-names").append(html("option", { value: name }));
durationChoice.append(...study.durations.map(({ key, label }) => html("option", { value: key }, label)));
// The instantaneous peak is often extrapolated, and then has no observed floods to show.
durationChoice.value = (study.durations.find(({ label }) => label !== "peak") ?? study.durations[0])?.key;
modelChoice.append(...Object.keys(study.models).map((name) => html("option", {}, name)));
document.getElementById("lookup").addEventListener("input", show);
document.getElementById("lookup").addEventListener("submit", (event) => event.preventDefault());
for (const button of document.querySelectorAll("[data-station]")) {
  button.addEventListener("click", () => {
    search.value = button.dataset.station;
    show();
    document.getElementById("stations").scrollIntoView();
  });
}
show();
