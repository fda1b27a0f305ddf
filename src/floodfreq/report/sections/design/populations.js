// A station's kinds of flood, beside their joint curve and the pooled fit.
import { html } from "../../page/dom.js";
import { about } from "../../page/exports.js";
import { digits, periodName } from "../../page/format.js";
import { frequencyChart, heightFor, modelPoints, variate } from "./frequency_charts.js";
import { interval, inUnit, study, the } from "./study.js";
import { boundedCell, heading, numberCell, numberHeading, placeTable } from "./tables.js";

const MIXED = "mixed";

const pooledModel = (station, duration) =>
  Object.keys(study.models).find((model) =>
    ![MIXED, "combined"].includes(model) && station.levels[model]?.[duration.key]
  );

// Each flood's chance is that of a year, also where its kind leads in some years only.
function plottedFloods(floods, years) {
  return floods.filter((flood) => flood.discharge > 0).sort((a, b) => b.discharge - a.discharge)
    .map((flood, rank) => ({ ...flood, x: variate((years + 0.12) / (rank + 0.56)), y: flood.discharge }));
}

function populationsChart(station, duration, names) {
  const floods = station.population_maxima[duration.key];
  const years = new Set(floods.map((flood) => flood.year)).size;
  const joint = modelPoints(station, MIXED, duration);
  const top = Math.max(heightFor(joint), ...floods.map((flood) => flood.discharge));
  const isShown = ({ x }) => x >= joint[0].x - 1e-9 && x <= joint.at(-1).x + 1e-9;
  const title = `The kinds of flood, ${duration.label}, with the ${interval} band of their joint curve`;
  const { plot } = frequencyChart(station, { title, points: joint, top });
  plot.band(joint, study.models[MIXED]);
  names.forEach((name, index) => {
    const colour = study.groupColours[index % study.groupColours.length];
    const isOfKind = (row) => row.population === name;
    const levels = station.population_levels[duration.key].filter((row) => isOfKind(row) && row.estimate > 0);
    plot.line(levels.map((row) => ({ x: variate(row.return_period), y: row.estimate })).filter(isShown), colour);
    for (const flood of plottedFloods(floods.filter(isOfKind), years).filter(isShown)) {
      plot.dot(flood, colour, `${name}, ${flood.year}: ${digits(flood.discharge)} ${station.unit.name}`);
    }
    plot.key(name, colour);
  });
  plot.line(joint, study.models[MIXED], 2.6);
  plot.key("joint curve", study.models[MIXED]);
  const pooled = pooledModel(station, duration);
  if (pooled) {
    plot.line(modelPoints(station, pooled, duration), study.models[pooled]);
    plot.key(`all floods pooled, by ${the(pooled)}`, study.models[pooled]);
  }
  return plot.node;
}

function populationsTable(station, duration, names) {
  const levels = station.population_levels[duration.key];
  const joint = station.levels[MIXED][duration.key];
  const isAt = (row, period) => Math.abs(row.return_period / period - 1) < 1e-5;
  const cellOf = (name, period) => {
    const level = levels.find((row) => row.population === name && isAt(row, period));
    return level.estimate > 0 ? boundedCell(level) : numberCell("–");
  };
  return placeTable(station, {
    id: "population-floods",
    caption: `Floods of each kind in ${station.unit.name}, ${duration.label}, with ${interval} intervals`,
    head: [heading("Return period (AEP)"), [...names, "Joint"].map(numberHeading)],
    rows: joint.map((flood) => [
      heading(periodName(flood.period)),
      names.map((name) => cellOf(name, flood.period)),
      boundedCell(flood),
    ]),
    duration,
    model: MIXED,
    records: levels.filter((row) => joint.some(({ period }) => isAt(row, period)))
      .map(({ population, return_period, ...floods }) => ({
        population,
        return_period,
        ...inUnit(station.unit, floods),
        interval: about.interval,
      })),
  });
}

export function populationParts(station, duration) {
  const levels = station.population_levels[duration.key];
  if (!levels) return [];
  const names = [...new Set(levels.map((row) => row.population))];
  return [
    html("h4", {}, "The kinds of flood"),
    html("div", { class: "charts" }, populationsChart(station, duration, names)),
    populationsTable(station, duration, names),
  ];
}
