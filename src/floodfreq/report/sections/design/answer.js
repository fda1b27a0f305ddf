// The top of a sheet: the design flood, what to beware of, and the whole curve.
import { go } from "../../page/address.js";
import { button, html } from "../../page/dom.js";
import { about } from "../../page/exports.js";
import { chance, digits, plain, range } from "../../page/format.js";
import { designChart } from "./frequency_charts.js";
import { durationsIn, interval, inUnit, quotedFlood, study } from "./study.js";
import { boundedCell, floodCell, floodGrid, floodRecords, placeTable } from "./tables.js";
import { treatmentList } from "./treatments.js";

const WITH_TRANSFER_ERROR = "With the error of the transfer counted in";

// The fields of one design flood in an exported table.
export function designFields(place, { design, estimate, lower, upper, climateFactor, climateDesign, cautions }) {
  const allowance = { climate_factor: climateFactor, ...inUnit(place.unit, { climate_design: climateDesign }) };
  return {
    ...inUnit(place.unit, { design, estimate, lower, upper }),
    ...(place.hasClimate && allowance),
    unit: place.unit.name,
    interval: about.interval,
    source: place.source,
    cautions,
  };
}

const siteCell = ({ design, estimate, lower, upper }) =>
  floodCell(design, `${digits(estimate)}; ${range(lower, upper)}`);

function headline(place, duration) {
  const flood = quotedFlood(place.design[duration.key]);
  const inWords = (value) => `${digits(value)} ${place.unit.name}`;
  const season = place.season ? `, of ${place.season} alone` : "";
  const bounds = flood.lower === null ? "" : `${interval} interval ${range(flood.lower, flood.upper)}`;
  return [
    html(
      "p",
      { class: "headline" },
      `The ${plain(flood.period)}-year design flood (${chance(flood.period)} AEP), ${duration.label}${season}:`,
      html("br", {}),
      html("strong", {}, inWords(flood.design)),
      !place.hasEstimate && ` ${bounds}`,
    ),
    flood.predictive !== null &&
    html("p", { id: "predictive-flood" }, `${WITH_TRANSFER_ERROR}: `, html("strong", {}, inWords(flood.predictive))),
    place.hasClimate &&
    html(
      "p",
      { id: "climate-flood" },
      `With the allowance for climate change (× ${plain(flood.climateFactor)}): `,
      html("strong", {}, inWords(flood.climateDesign)),
    ),
    place.hasEstimate && html("p", { id: "site-estimate" }, `The estimate is ${inWords(flood.estimate)} (${bounds}).`),
  ];
}

// Another duration's flood in its place would be copied by mistake.
function noFlood(place, duration) {
  const choices = durationsIn(place.design)
    .map(({ key, label }) => [" ", button(label, () => go({ duration: key }, { replaces: true }))]);
  const text = `This ${place.kind} has no design flood for the duration “${duration.label}”. It has these:`;
  return html("p", { class: "warning", id: "no-flood" }, text, choices);
}

function designTables(place, duration) {
  const records = floodRecords(place.design, (flood) => designFields(place, flood));
  const hasIntervals = Object.values(place.design)[0][0].lower !== null;
  const caption = place.hasEstimate
    ? `Design floods in ${place.unit.name}. In brackets are the estimate and its ${interval} interval.`
    : `Design floods in ${place.unit.name}${hasIntervals ? `, with ${interval} intervals` : ""}`;
  const grid = floodGrid(place.design, place.hasEstimate ? siteCell : boundedCell, duration);
  const tables = [placeTable(place, { id: "design-table", caption, ...grid, records })];
  if (Object.values(place.design)[0][0].predictive !== null) {
    tables.push(placeTable(place, {
      id: "predictive-table",
      caption: `${WITH_TRANSFER_ERROR}, in ${place.unit.name}`,
      ...floodGrid(place.design, (flood) => floodCell(flood.predictive), duration),
      records: floodRecords(
        place.design,
        ({ predictive, cautions }) => ({ ...inUnit(place.unit, { predictive }), cautions }),
      ),
    }));
  }
  if (place.hasClimate) {
    const cell = (flood) => floodCell(flood.climateDesign, `× ${plain(flood.climateFactor)}`);
    tables.push(placeTable(place, {
      id: "climate-table",
      caption: `Design floods in ${place.unit.name} with an allowance for climate change: ${study.climateName}`,
      ...floodGrid(place.design, cell, duration),
      records: records.map((record) => ({ ...record, allowance: study.climateName })),
    }));
  }
  return tables;
}

export function answerParts(place, duration, controls) {
  const hasFlood = Boolean(place.design[duration.key]);
  const cautions = html("ul", {}, place.cautions.map((text) => html("li", {}, text)));
  const words = html(
    "div",
    {},
    hasFlood ? headline(place, duration) : noFlood(place, duration),
    controls,
    place.cautions.length > 0 && html("div", { class: "warning cautions" }, html("strong", {}, "Cautions"), cautions),
    html("p", {}, place.why),
    treatmentList(place, duration),
  );
  return [
    html("div", { class: "answer" }, words, hasFlood && designChart(place, duration)),
    html("div", { class: "below" }, designTables(place, duration)),
  ];
}
