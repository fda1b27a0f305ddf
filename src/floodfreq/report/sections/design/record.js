// A station's record: its maxima, their trend, its history and its coverage.
import { html } from "../../page/dom.js";
import { about } from "../../page/exports.js";
import { digits, percent, plain, yearSpan } from "../../page/format.js";
import { bulletinTables } from "./bulletin17c.js";
import { chart, roundTicks, widthThatFits } from "./chart.js";
import { drawFloods, drawThresholds, floodsSetApart, highestOf, observedFloods } from "./observed.js";
import { durationsIn, inUnit, the } from "./study.js";
import { heading, numberCell, numberHeading, placeTable, textCell } from "./tables.js";
import { excludedText, neighboursTable } from "./treatments.js";

const WIDTH = 976;
const TREND_COLOUR = "#D55E00";
const DAY_COLOURS = { daily: "#9ecae1", "sub-daily": "#0072B2", "year not used": "#D55E00" };

function yearChart(years, layout) {
  const left = Math.min(...years) - 1;
  const right = Math.max(...years) + 1;
  const ticks = roundTicks(left, right, { count: Math.min(6, widthThatFits(WIDTH) / 70), smallestStep: 1 });
  const xTicks = ticks.map((year) => ({ at: year, label: String(year) }));
  // Maxima without years are numbered from 1.
  const xLabel = left === 0 ? "Number in the list (the years are unknown)" : "Year";
  return chart({ xLabel, xTicks, left, right, width: WIDTH, ...layout });
}

const ofFirstModel = (rows = []) => rows.filter(({ model }) => model === rows[0].model);

function drawTrend(plot, levels) {
  for (const period of new Set(levels.map((level) => level.return_period))) {
    const points = levels.filter((level) => level.return_period === period)
      .map(({ year, estimate, lower, upper }) => ({ x: year, y: estimate, lower, upper }));
    plot.band(points, TREND_COLOUR);
    plot.line(points, TREND_COLOUR);
  }
  if (levels.length) plot.key(`2 and 100-year floods by ${the(levels[0].model)}`, TREND_COLOUR);
}

function maximaChart(station, duration) {
  const fitted = observedFloods(station, duration);
  const floods = [...fitted, ...floodsSetApart(station, duration)];
  const periods = station.perception_thresholds[duration.key] ?? [];
  const trend = ofFirstModel(station.trend_levels[duration.key]);
  const years = [...floods, ...trend].map(({ year }) => year);
  years.push(...periods.flatMap((period) => [period.first_year, period.last_year]));
  const heights = [...periods.map((period) => period.threshold), ...trend.map((level) => level.estimate)];
  const top = Math.max(highestOf(floods), ...heights);
  const title = `${fitted.length} ${
    station.season ? `maxima of ${station.season}` : "annual maxima"
  }, ${duration.label}`;
  const plot = yearChart(years, { title, yLabel: `Discharge (${station.unit.name})`, top, height: 230 });
  for (const { year, discharge } of floods) plot.upright(year, 0, discharge, "#c9d0d6", 1);
  drawThresholds(plot, periods, (period) => [period.first_year - 0.5, period.last_year + 0.5], station.unit);
  drawTrend(plot, trend);
  drawFloods(plot, floods, ({ year }) => year, top, station.unit);
  return plot.node;
}

function coverageChart(coverage) {
  const years = coverage.map(({ year }) => year);
  const plot = yearChart(years, { title: "Coverage by year", yLabel: "Days with data", top: 366, height: 170 });
  const thickness = Math.min(24, (0.7 * widthThatFits(WIDTH)) / (years.at(-1) - years[0] + 2));
  for (const { year, days, subdaily_days, used } of coverage) {
    plot.upright(year, 0, days, DAY_COLOURS[used ? "daily" : "year not used"], thickness);
    if (used) plot.upright(year, 0, subdaily_days, DAY_COLOURS["sub-daily"], thickness);
  }
  for (const [label, colour] of Object.entries(DAY_COLOURS)) plot.key(label, colour);
  return plot.node;
}

function changeText(station, duration) {
  const clear = station.change_tests[duration.key]
    .filter((test) => test.false_discovery_rate < 0.05)
    .map(({ test, year, before, after }) =>
      `${test === "trend" ? "a trend" : `a step in ${year}`} from ${digits(before)} to ${
        digits(after)
      } ${station.unit.name}`
    );
  const shown = clear.join(", and ") || "no clear trend or step";
  return `The maxima (${duration.label}) show ${shown}, at a false discovery rate of 5%.`;
}

function designLifeTable(station, duration) {
  const floods = ofFirstModel(station.design_life[duration.key]);
  const [{ model, first_year, last_year }] = floods;
  return placeTable(station, {
    id: "design-life",
    caption: `The chance of at least one exceedance in ${first_year}–${last_year}, ${duration.label}, by ${the(model)}`,
    head: [`Flood (${station.unit.name})`, "Return period now", "With the trend", "Without"].map(numberHeading),
    rows: floods.map((flood) => [
      numberCell(digits(flood.discharge)),
      numberCell(flood.return_period === null ? "–" : plain(flood.return_period)),
      numberCell(`${percent(flood.chance)} (${percent(flood.lower)}–${percent(flood.upper)})`),
      numberCell(percent(flood.steady_chance)),
    ]),
    duration,
    model,
    records: floods.map(({ discharge, ...chances }) => ({
      ...inUnit(station.unit, { discharge }),
      ...chances,
      interval: about.interval,
    })),
  });
}

function historyTable(station) {
  function known({ lower, upper, threshold }) {
    if (threshold !== null) return `Every flood above ${digits(threshold)} is listed`;
    if (lower === upper) return `A flood of ${digits(lower)}`;
    return `A flood of ${digits(lower ?? 0)} – ${upper === null ? "∞" : digits(upper)}`;
  }
  return placeTable(station, {
    id: "station-history",
    caption: `History, in ${station.unit.name}`,
    head: [heading("Years"), heading("What is known")],
    rows: station.history.map((row) => [heading(yearSpan(row.first_year, row.last_year)), textCell(known(row))]),
    records: station.history.map(({ first_year, last_year, ...floods }) => ({
      first_year,
      last_year,
      ...inUnit(station.unit, floods),
    })),
  });
}

// Where the chosen duration was not measured, these parts show the shortest that was, and name it.
export function recordParts(station, chosen) {
  const duration = station.maxima[chosen.key] ? chosen : durationsIn(station.maxima)[0];
  const [tested] = durationsIn(station.change_tests);
  const parts = [];
  if (duration) {
    parts.push(html("h4", {}, "The record"), html("div", { class: "wide" }, maximaChart(station, duration)));
  }
  if (station.excluded_years[duration?.key]) parts.push(excludedText(station, duration));
  if (tested) parts.push(html("p", {}, changeText(station, tested)));
  if (station.design_life[duration?.key]) parts.push(designLifeTable(station, duration));
  if (station.bulletin17c_fits[duration?.key]) parts.push(bulletinTables(station, duration));
  else if (station.history.length) parts.push(historyTable(station));
  if (station.neighbours.length) parts.push(neighboursTable(station));
  if (station.coverage.length) parts.push(html("div", { class: "wide screen-only" }, coverageChart(station.coverage)));
  return parts;
}
