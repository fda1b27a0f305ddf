// The study's data, as lookup.py writes them, with the names of their fields put back.
import { embeddedData } from "../../page/dom.js";
import { about } from "../../page/exports.js";
import { capitalised, percent } from "../../page/format.js";

export const study = embeddedData("lookup-data");
export const interval = percent(about.interval);
const { fields } = study;

const isNamed = (model) => Object.hasOwn(study.names, model);
export const the = (model) => (isNamed(model) ? `the ${study.names[model]}` : model);
export const modelLabel = (model) => (isNamed(model) ? capitalised(study.names[model]) : model);

// A place's name in a list, where stations and sites stand together.
export const listLabel = ({ kind, name }) => (kind === "site" ? `${name} (ungauged)` : name);

// Whether it is a site that has a gauge's floods, by the ratio of the areas.
export const isCarried = ({ kind, name }) => kind === "site" && study.carriedSites.includes(name);

// Those of the study's durations that are keys of `byDuration`.
export const durationsIn = (byDuration) => study.durations.filter(({ key }) => byDuration?.[key]);

// The floods by the names of their columns in an exported table, such as `design_m3s`.
export function inUnit(unit, floods) {
  return Object.fromEntries(Object.entries(floods).map(([name, flood]) => [`${name}_${unit.suffix}`, flood]));
}

const named = (names, values) => Object.fromEntries(names.map((name, index) => [name, values[index]]));

function mapValues(object, change) {
  return Object.fromEntries(Object.entries(object ?? {}).map(([key, value]) => [key, change(value)]));
}

function namedRow(table, values) {
  const row = named(fields.byPlace[table], values);
  for (const name of fields.texts[table] ?? []) row[name] = study.texts[row[name]];
  return row;
}

// A curve is a list of floods, one for each return period.
function modelCurve(values, periods) {
  const { estimate, lower, upper } = named(fields.modelCurve, values);
  return periods.map((period, row) => ({ period, estimate: estimate[row], lower: lower[row], upper: upper[row] }));
}

function designCurve(values, periods, climateFactors) {
  const curve = named(fields.designCurve, values);
  return periods.map((period, row) => ({
    period,
    design: curve.design[row],
    estimate: (curve.estimate ?? curve.design)[row],
    lower: curve.lower?.[row] ?? null,
    upper: curve.upper?.[row] ?? null,
    predictive: curve.predictive?.[row] ?? null,
    climateFactor: climateFactors?.[row] ?? null,
    climateDesign: curve.climate_design?.[row] ?? null,
    cautions: study.texts[Array.isArray(curve.cautions) ? curve.cautions[row] : curve.cautions],
  }));
}

function annualMaxima(values) {
  const { year_steps, floods } = named(fields.maxima, values);
  let year = 0;
  return year_steps.map((step, index) => ({ year: year += step, flood: floods[index] }));
}

// All that is known of one of `study.places`. What it has by duration is an object with the durations' keys.
export function readPlace({ kind, name, json }) {
  const data = JSON.parse(json);
  const suffix = data.unit ?? study.unit;
  const byModel = (curves, periods) =>
    mapValues(curves, (byDuration) => mapValues(byDuration, (values) => modelCurve(values, periods)));
  const place = {
    kind,
    name,
    isSite: kind === "site",
    // Only a region's estimate differs from the design flood.
    hasEstimate: kind === "site" && !isCarried({ kind, name }),
    unit: { suffix, name: study.unitNames[suffix] },
    source: data.source,
    season: data.season,
    why: study.texts[data.why],
    cautions: (data.cautions ?? []).map((index) => study.texts[index]),
    hasClimate: Boolean(data.climate_factors),
    design: mapValues(
      data.design,
      (values) => designCurve(values, data.periods ?? study.periods, data.climate_factors),
    ),
    levels: byModel(data.levels, study.periods),
    drawn: byModel(data.drawn, study.drawnPeriods),
    maxima: mapValues(data.maxima, annualMaxima),
    gev: mapValues(data.gev, (values) => named(fields.gev, values)),
    peak_months: data.peak_months ?? {},
  };
  for (const [table, names] of Object.entries(fields.byDuration)) {
    place[table] = mapValues(data[table], (rows) => rows.map((values) => named(names, values)));
  }
  for (const table of Object.keys(fields.byPlace)) {
    place[table] = (data[table] ?? []).map((values) => namedRow(table, values));
  }
  return place;
}

// The flood of a curve that is quoted where there is room for one.
export function quotedFlood(curve) {
  const distance = (flood) => Math.abs(Math.log(flood.period / study.quotedPeriod));
  return curve.reduce((nearest, flood) => (distance(flood) < distance(nearest) ? flood : nearest));
}
