// The volumes of a place's design floods, against their duration.
import { html } from "../../page/dom.js";
import { periodName, plain } from "../../page/format.js";
import { chart } from "./chart.js";
import { durationsIn, study } from "./study.js";
import { floodCell, floodGrid, floodRecords, placeTable } from "./tables.js";

const SECONDS_AN_HOUR = 3600;
const MILLION = 1e6;
const LEAST_TICK_GAP = 0.08;
// Steps along the viridis scale, dark for short return periods.
const SCALE = ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#d8c800"];

function volumeCurves(place) {
  const perFlowHour = SECONDS_AN_HOUR * study.volumeUnit.perFlowSecond;
  const entries = durationsIn(place.design).filter(({ key }) => +key > 0).map(({ key }) => [
    key,
    place.design[key].map(({ period, design }) => ({ period, volume: design * key * perFlowHour })),
  ]);
  return Object.fromEntries(entries);
}

function volumeChart(curves, size, unitName) {
  const durations = durationsIn(curves);
  const longest = +durations.at(-1).key;
  // On an axis of square roots, both hours and weeks have room.
  const at = (hours) => Math.sqrt(hours / longest);
  const xTicks = [];
  for (const { key } of durations.toReversed()) {
    if (!xTicks.length || xTicks.at(-1).at - at(key) > LEAST_TICK_GAP) xTicks.push({ at: at(key), label: plain(+key) });
  }
  const top = Math.max(...Object.values(curves).flat().map(({ volume }) => volume)) / size;
  const axes = { xLabel: "Duration (h)", yLabel: `Volume (${unitName})`, xTicks, left: 0, right: 1.02, top };
  const plot = chart({ title: "Volume against duration, for each return period", ...axes, height: 290 });
  curves[durations[0].key].forEach(({ period }, row, all) => {
    const colour = SCALE[Math.round((row * (SCALE.length - 1)) / Math.max(all.length - 1, 1))];
    plot.line(durations.map(({ key }) => ({ x: at(key), y: curves[key][row].volume / size })), colour, 1.8);
    plot.key(periodName(period), colour);
  });
  return plot.node;
}

// Only a place with several durations has them, and only with floods in a unit of discharge.
export function volumeParts(place, duration) {
  const curves = volumeCurves(place);
  if (Object.keys(curves).length < 2 || place.unit.suffix === "lskm2") return [];
  const { name, suffix } = study.volumeUnit;
  const isLarge = Object.values(curves)[0][0].volume >= MILLION / 10 && suffix === "m3";
  const [size, unitName] = isLarge ? [MILLION, `million ${name}`] : [1, name];
  const table = placeTable(place, {
    id: "volumes-table",
    caption: `The volume of each design flood in ${unitName}: its mean flow times its duration`,
    ...floodGrid(curves, ({ volume }) => floodCell(volume / size), duration),
    records: floodRecords(curves, ({ volume }) => ({ [`volume_${suffix}`]: +volume.toPrecision(4) })),
  });
  const parts = [table, html("div", { class: "charts" }, volumeChart(curves, size, unitName))];
  return html("details", { class: "more screen-only", id: "volumes", open: "" }, html("summary", {}, "Volumes"), parts);
}
