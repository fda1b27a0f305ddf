// A station's observed and historical floods, and their marks on a chart.
import { digits } from "../../page/format.js";

const KINDS = {
  gauged: { label: "observed", colour: "#222222" },
  small: { label: "small flood, censored in the GEV", colour: "#9aa5b0" },
  from_daily: { label: "raised from a daily mean", colour: "#009E73" },
  historic: { label: "historic", colour: "#D55E00" },
  censored: { label: "known by a bound", colour: "#CC79A7" },
  low_outlier: { label: "low outlier, censored", colour: "#9aa5b0" },
  excluded: { label: "left out (rings)", colour: "#AA4499", isRing: true },
  extended: { label: "added by MOVE.3, not observed (rings)", colour: "#0072B2", isRing: true },
};
export const THRESHOLD_COLOUR = "#8a4b00";

// Each has a `year`, a `kind`, its `discharge` with a `lower` and an `upper` bound, and its `aep`.
export function observedFloods(place, duration) {
  const smallYears = new Set((place.small_floods[duration.key] ?? []).map((flood) => flood.year));
  const isSmall = (flood) => flood.kind === "gauged" && smallYears.has(flood.year);
  return plottedFloods(place, duration).map((flood) => isSmall(flood) ? { ...flood, kind: "small" } : flood);
}

// The floods that are shown by their year, but have no place among the observed ones of a frequency curve.
export function floodsSetApart(place, duration) {
  return ["excluded", "extended"].flatMap((kind) =>
    (place[`${kind}_years`][duration.key] ?? []).map((flood) => ({
      ...flood,
      kind,
      lower: flood.discharge,
      upper: flood.discharge,
    }))
  );
}

function plottedFloods(place, duration) {
  if (place.plotting_positions[duration.key]) return place.plotting_positions[duration.key];
  const largestFirst = [...(place.maxima[duration.key] ?? [])].sort((a, b) => b.flood - a.flood);
  return largestFirst.map(({ year, flood }, rank) => ({
    year,
    kind: "gauged",
    discharge: flood,
    lower: flood,
    upper: flood,
    // Gringorten's plotting positions.
    aep: (rank + 0.56) / (largestFirst.length + 0.12),
  }));
}

export const highestOf = (floods) => Math.max(0, ...floods.map((flood) => flood.upper ?? flood.discharge));

// `position` gives a flood's x. An open bound reaches to `top`.
export function drawFloods(plot, floods, position, top, unit) {
  for (const [kind, { label, colour, isRing }] of Object.entries(KINDS)) {
    const ofKind = floods.filter((flood) => flood.kind === kind);
    for (const flood of ofKind) {
      const x = position(flood);
      const isRange = flood.lower !== flood.upper && kind !== "low_outlier";
      if (isRange) plot.upright(x, flood.lower, flood.upper ?? top, colour, 1.2);
      plot.dot({ x, y: flood.discharge }, colour, `${flood.year}: ${digits(flood.discharge)} ${unit.name}`, isRing);
    }
    if (ofKind.length) plot.key(label, colour);
  }
}

// `span` gives the x at both ends of a period's line.
export function drawThresholds(plot, periods, span, unit) {
  for (const period of periods) {
    const label = `${period.first_year}–${period.last_year}: ${digits(period.threshold)} ${unit.name}`;
    plot.dashes(span(period).map((x) => ({ x, y: period.threshold })), THRESHOLD_COLOUR, label);
  }
  if (periods.length) plot.key("perception threshold", THRESHOLD_COLOUR);
}
