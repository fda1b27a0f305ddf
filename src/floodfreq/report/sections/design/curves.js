// The charts of one station.
const panel = document.getElementById("station");
const interval = panel.dataset.interval;
const the = (model) => (Object.hasOwn(study.names, model) ? `the ${study.names[model]}` : model);
const label = (model) => (Object.hasOwn(study.names, model) ? study.names[model].replace(/^./, (first) => first.toUpperCase()) : model);
const variate = (period) => -Math.log(-Math.log(1 - 1 / period));
// A model's curves by duration as they are drawn. Where the tables have few return periods, `drawn` has more.
const drawnCurves = (place, model) => place.drawn?.[model] ?? (model === "recommended" ? place.design : place.levels[model]);
const drawnVariates = (place) => (place.drawn ? study.drawnPeriods : study.periods).map(variate);
const OBSERVED = "#222222";
const KINDS = {
  gauged: ["observed", OBSERVED],
  historic: ["historic", "#D55E00"],
  censored: ["known by a bound", "#CC79A7"],
  low_outlier: ["low outlier, censored", "#9aa5b0"],
};
const THRESHOLD = "#8a4b00";

// Rows of year, kind, flood, lower bound, upper bound and annual exceedance probability.
function floodsOf(station, duration) {
  if (station.plotting_positions?.[duration.key]) return station.plotting_positions[duration.key];
  const [steps, floods] = station.maxima?.[duration.key] ?? [[], []];
  let year = 0;
  const years = steps.map((step) => (year += step));
  const order = years.map((_, index) => index).sort((a, b) => floods[b] - floods[a]);
  // Gringorten's plotting positions.
  return order.map((i, rank) => [years[i], "gauged", floods[i], floods[i], floods[i], (rank + 0.56) / (years.length + 0.12)]);
}

function drawFloods(plot, floods, place, top) {
  for (const [kind, [name, colour]] of Object.entries(KINDS)) {
    const rows = floods.filter((row) => row[1] === kind);
    if (!rows.length) continue;
    for (const row of rows.filter(([, , , lower, upper]) => lower !== upper && kind !== "low_outlier")) {
      plot.line([place(row), place(row)], [row[3], row[4] ?? top], colour, 1.2);
    }
    plot.dots(rows.map(place), rows.map((row) => row[2]), colour, rows.map(([year, , flood]) => `${year}: ${digits(flood)} ${study.unit}`));
    plot.key(name, colour);
  }
}

function drawThresholds(plot, periods, span) {
  for (const [first, last, threshold] of periods) {
    plot.dashes(span(first, last), [threshold, threshold], THRESHOLD, `${first}–${last}: ${digits(threshold)} ${study.unit}`);
  }
  if (periods.length) plot.key("perception threshold", THRESHOLD);
}

function frequencyChart(title, from, to, top, more = {}) {
  const ticks = [1.1, 2, 5, 10, 20, 50, 100, 200, 1000, 1e4, 1e5, 1e6]
    .map((period) => [variate(period), plain(period), chance(period)])
    .filter(([position]) => position >= from && position <= to + 1e-9);
  return chart({ title, xLabel: "Return period (years) and AEP", xRange: [from - 0.1, to + 0.1], xTicks: ticks, top, ...more });
}

function modelsChart(station, duration, model) {
  const floods = floodsOf(station, duration);
  const position = (row) => variate(1 / Math.min(row[5], 0.9995));
  const positions = floods.map(position);
  const variates = drawnVariates(station);
  const [estimate, lower, upper] = drawnCurves(station, model)[duration.key];
  const top = Math.max(...floods.map((row) => row[4] ?? row[2]), Math.min(upper.at(-1), 3 * estimate.at(-1)));
  const title = `Frequency curves, ${duration.label}, with the ${interval} band of ${the(model)}`;
  const range = [Math.min(...positions, variates[0]), Math.max(...positions, variates.at(-1))];
  const plot = frequencyChart(title, ...range, top);
  plot.band(variates, lower, upper, study.models[model]);
  for (const [name, curves] of Object.entries(station.levels)) {
    // The adjusted copies of gev would hide it.
    if (!curves[duration.key] || (name !== model && ["gev_isotonic", "gev_quantile_selection"].includes(name))) continue;
    plot.line(variates, drawnCurves(station, name)[duration.key][0], study.models[name], name === model ? 2.6 : 1.2);
    plot.key(label(name), study.models[name]);
  }
  drawThresholds(plot, station.perception_thresholds?.[duration.key] ?? [], () => range);
  drawFloods(plot, floods, position, top);
  return plot.node;
}

function durationsChart(station, durations, model) {
  const curves = drawnCurves(station, model);
  const variates = drawnVariates(station);
  const top = Math.max(...durations.map((duration) => curves[duration.key][0].at(-1)));
  const plot = frequencyChart(`Frequency curves of each duration, by ${the(model)}`, variates[0], variates.at(-1), top);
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
  const floods = floodsOf(station, duration);
  const periods = station.perception_thresholds?.[duration.key] ?? [];
  const trend = station.trend_levels?.[duration.key] ?? [];
  const years = [...floods.map(([year]) => year), ...trend.map((row) => row[1]), ...periods.flatMap(([first, last]) => [first, last])];
  const top = Math.max(...floods.map((row) => row[4] ?? row[2]), ...periods.map((period) => period[2]), ...trend.map((row) => row[3]));
  const plot = yearChart(`${floods.length} annual maxima, ${duration.label}`, Math.min(...years) - 1, Math.max(...years) + 1, top);
  for (const [year, , flood] of floods) plot.line([year, year], [0, flood], "#c9d0d6", 1);
  drawThresholds(plot, periods, (first, last) => [first - 0.5, last + 0.5]);
  drawTrend(plot, station.trend_levels?.[duration.key] ?? []);
  drawFloods(plot, floods, ([year]) => year, top);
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
