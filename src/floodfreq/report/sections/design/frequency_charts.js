// Floods against their return periods.
import { chance, plain } from "../../page/format.js";
import { chart, widthThatFits } from "./chart.js";
import { drawFloods, drawThresholds, highestOf, observedFloods } from "./observed.js";
import { durationsIn, interval, modelLabel, study, the } from "./study.js";

const WIDTH = 480;
const TICKS = [1.1, 2, 5, 10, 20, 50, 100, 200, 1000, 1e4, 1e5, 1e6];
const NARROW_TICKS = [2, 10, 100, 1000, 1e5];
const ESTIMATE_COLOUR = "#58636e";
// These adjusted copies of gev would hide it.
const SHOWN_ONLY_IF_CHOSEN = ["gev_isotonic", "gev_quantile_selection"];

export const variate = (period) => -Math.log(-Math.log(1 - 1 / period));
const position = (flood) => variate(1 / Math.min(flood.aep, 0.9995));

function pointsOf(curve, field) {
  return curve.map((flood) => ({ x: variate(flood.period), y: flood[field], lower: flood.lower, upper: flood.upper }));
}

// Where the tables have few return periods, `drawn` has more.
export const modelPoints = (place, model, duration) =>
  pointsOf((place.drawn[model] ?? place.levels[model])[duration.key], "estimate");

// A very wide interval may run off the chart.
export function heightFor(points) {
  const rarest = points.at(-1);
  return Math.min(rarest.upper ?? rarest.y, 3 * rarest.y);
}

export function frequencyChart(place, { title, points, floods = [], top, height = 320 }) {
  const xs = [...floods.map(position), ...points.map((point) => point.x)];
  const from = Math.min(...xs);
  const to = Math.max(...xs);
  const xTicks = (widthThatFits(WIDTH) < WIDTH ? NARROW_TICKS : TICKS)
    .map((period) => ({ at: variate(period), label: plain(period), second: chance(period) }))
    .filter(({ at }) => at >= from && at <= to + 1e-9);
  const axes = { xLabel: "Return period (years) and AEP", yLabel: `Discharge (${place.unit.name})`, xTicks };
  const plot = chart({ title, ...axes, left: from - 0.1, right: to + 0.1, top, width: WIDTH, height });
  const withObserved = (duration) => {
    drawThresholds(plot, place.perception_thresholds[duration.key] ?? [], () => [from, to], place.unit);
    drawFloods(plot, floods, position, top, place.unit);
    return plot.node;
  };
  return { plot, withObserved };
}

export function designChart(place, duration) {
  const curve = place.design[duration.key];
  const drawn = (model, field) =>
    place.drawn[model] ? pointsOf(place.drawn[model][duration.key], "estimate") : pointsOf(curve, field);
  const design = drawn("recommended", "design");
  const estimate = place.hasEstimate ? drawn(place.source, "estimate") : design;
  const floods = observedFloods(place, duration);
  const top = Math.max(highestOf(floods), heightFor(estimate), design.at(-1).y);
  const title = `Frequency curve, ${duration.label}`;
  const { plot, withObserved } = frequencyChart(place, { title, points: design, floods, top, height: 290 });
  const hasInterval = curve[0].lower !== null;
  if (hasInterval) plot.band(estimate, place.hasEstimate ? ESTIMATE_COLOUR : study.designColour);
  plot.line(design, study.designColour, 2.6);
  const withInterval = hasInterval ? `, with its ${interval} interval` : "";
  plot.key(place.hasEstimate ? "design flood" : `design flood${withInterval}`, study.designColour);
  if (place.hasEstimate) {
    plot.line(estimate, ESTIMATE_COLOUR);
    plot.key(`estimate${withInterval}`, ESTIMATE_COLOUR);
  }
  return withObserved(duration);
}

export function modelsChart(place, duration, chosen) {
  const points = modelPoints(place, chosen, duration);
  const floods = observedFloods(place, duration);
  const top = Math.max(highestOf(floods), heightFor(points));
  const title = `Frequency curves, ${duration.label}, with the ${interval} band of ${the(chosen)}`;
  const { plot, withObserved } = frequencyChart(place, { title, points, floods, top });
  plot.band(points, study.models[chosen]);
  for (const [model, curves] of Object.entries(place.levels)) {
    if (!curves[duration.key] || (model !== chosen && SHOWN_ONLY_IF_CHOSEN.includes(model))) continue;
    plot.line(modelPoints(place, model, duration), study.models[model], model === chosen ? 2.6 : 1.2);
    plot.key(modelLabel(model), study.models[model]);
  }
  return withObserved(duration);
}

export function durationsChart(place, model) {
  const lines = durationsIn(place.levels[model]).map((duration) => ({
    duration,
    points: modelPoints(place, model, duration),
  }));
  const top = Math.max(...lines.map(({ points }) => points.at(-1).y));
  const title = `Frequency curves of each duration, by ${the(model)}`;
  const { plot } = frequencyChart(place, { title, points: lines[0].points, top });
  for (const { duration, points } of lines) {
    plot.line(points, duration.colour, 1.8);
    plot.key(duration.label, duration.colour);
  }
  return plot.node;
}
