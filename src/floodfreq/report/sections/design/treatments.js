// What was done to a station's record: the years left out, its rating and its neighbours.
import { html } from "../../page/dom.js";
import { about } from "../../page/exports.js";
import { digits, percent, periodName, plain, range } from "../../page/format.js";
import { interval, inUnit, the } from "./study.js";
import { heading, numberCell, numberHeading, placeTable, textCell } from "./tables.js";

const SOURCES = { sampling: "Sampling alone", rating: "The rating alone" };

export function treatmentList(place, duration) {
  // A duration without a fit of its own is derived from the others.
  const isFitted = place.treatments.some(({ duration_h }) => duration_h === +duration.key);
  const texts = place.treatments.filter(({ duration_h }) => !isFitted || [null, +duration.key].includes(duration_h))
    .map(({ text }) => text);
  return texts.length > 0 && html("ul", { id: "treatments" }, [...new Set(texts)].map((text) => html("li", {}, text)));
}

export function excludedText(station, duration) {
  const floods = station.excluded_years[duration.key];
  const largest = floods.reduce((top, flood) => (flood.discharge > top.discharge ? flood : top));
  return html(
    "p",
    { id: "excluded-years" },
    `The chart also shows the ${floods.length === 1 ? "year that is" : `${floods.length} years that are`} left out. `,
    `The largest flood among them is ${digits(largest.discharge)} ${station.unit.name}, in ${largest.year}.`,
  );
}

// The design flood's own model, or else the first that carries the rating's error.
function ofLeadingModel(station, rows) {
  const own = station.source?.split("+")[0];
  const model = rows.some((row) => row.model === own) ? own : rows[0].model;
  return [model, rows.filter((row) => row.model === model)];
}

function sourcesTable(station, duration) {
  const [model, rows] = ofLeadingModel(station, station.interval_sources[duration.key]);
  const cell = ({ lower, upper, share }) =>
    numberCell(range(lower, upper), " ", html("small", {}, `(${percent(share)})`));
  return placeTable(station, {
    id: "interval-sources",
    caption: `What makes the ${interval} interval of ${the(model)}, ${duration.label}, in ${station.unit.name}. ` +
      "In brackets is each source's share.",
    head: [heading("Return period (AEP)"), [...Object.values(SOURCES), "Both"].map(numberHeading)],
    rows: station.levels[model][duration.key].map(({ period, lower, upper }, place) => [
      heading(periodName(period)),
      Object.keys(SOURCES).map((source) => cell(rows.filter((row) => row.source === source)[place])),
      numberCell(range(lower, upper)),
    ]),
    duration,
    model,
    records: rows.map(({ return_period, source, lower, upper, share }) => ({
      return_period,
      source,
      ...inUnit(station.unit, { lower, upper }),
      share,
      interval: about.interval,
    })),
  });
}

function factorsTable(station, duration) {
  const [model, rows] = ofLeadingModel(station, station.rating_factors[duration.key]);
  return placeTable(station, {
    id: "rating-factors",
    caption: `The true flow ÷ the recorded one, as ${the(model)} finds it, ${duration.label}`,
    head: [heading("Rating"), ["Stated error", "Factor", `${interval} interval`].map(numberHeading)],
    rows: rows.map(({ rating, error, factor, lower, upper }) => [
      heading(rating),
      [plain(error), digits(factor), range(lower, upper)].map((text) => numberCell(text)),
    ]),
    duration,
    model,
    records: rows.map((row) => ({ ...row, interval: about.interval })),
  });
}

export function ratingParts(station, duration) {
  if (!station.interval_sources[duration.key]) return [];
  return [
    html("h4", {}, "The error of the rating curve"),
    sourcesTable(station, duration),
    station.rating_factors[duration.key] && factorsTable(station, duration),
  ];
}

export function neighboursTable(station) {
  return placeTable(station, {
    id: "station-neighbours",
    caption: "The longer records that best follow this one. The study key record.extend_from extends it from one.",
    head: [
      heading("Station"),
      ["Shared years", "Further years", "Correlation", "Years gained"].map(numberHeading),
      heading("Good enough"),
    ],
    rows: station.neighbours.map((row) => [
      heading(row.neighbour),
      [row.shared_years, row.further_years, row.correlation.toFixed(2), Math.round(row.years_gained)]
        .map((value) => numberCell(String(value))),
      textCell(row.is_usable ? "yes" : "no"),
    ]),
    records: station.neighbours,
  });
}
