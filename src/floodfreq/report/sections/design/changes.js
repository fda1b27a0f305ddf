// Trends, and the checks of the peaks over a threshold.
const TREND = "#D55E00";
const CHECK = "#0072B2";
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

// Rows of model, year, return period, estimate, lower and upper bound.
function drawTrend(plot, levels) {
  for (const period of new Set(levels.map((row) => row[2]))) {
    const rows = levels.filter((row) => row[0] === levels[0][0] && row[2] === period);
    const column = (index) => rows.map((row) => row[index]);
    plot.band(column(1), column(4), column(5), TREND);
    plot.line(column(1), column(3), TREND);
  }
  if (levels.length) plot.key(`2 and 100-year floods by ${the(levels[0][0])}`, TREND);
}

function changeText(tests) {
  const [[key, rows]] = Object.entries(tests);
  const clear = rows.filter((row) => row[4] < 0.05).map(([test, year, before, after]) =>
    `${test === "trend" ? "a trend" : `a step in ${year}`} from ${digits(before)} to ${digits(after)} ${study.unit}`);
  const duration = study.durations.find((each) => each.key === key).label;
  return `The maxima (${duration}) show ${clear.join(", and ") || "no clear trend or step"}, at a false discovery rate of 5%.`;
}

function designLifeTable(floods) {
  const percent = (share) => (share === null ? "–" : `${Math.round(100 * share)}%`);
  const rows = floods.filter((row) => row[0] === floods[0][0]).map(([, , , flood, period, share, lower, upper, steady]) =>
    numberCells("td", [digits(flood), period === null ? "–" : plain(period), `${percent(share)} (${percent(lower)}–${percent(upper)})`, percent(steady)]));
  const head = numberCells("th", [`Flood (${study.unit})`, "Return period now", "With the trend", "Without"]);
  return table("design-life", `The chance of at least one exceedance in ${floods[0][1]}–${floods[0][2]}`, head, rows);
}

function thresholdParts(station, duration) {
  const [[threshold, reason]] = station.threshold_choices[duration.key];
  const checks = station.threshold_checks[duration.key];
  const column = (index) => checks.map((row) => row[index]);
  const thresholds = column(0);
  const margin = 0.04 * (thresholds.at(-1) - thresholds[0]) || 1;
  const xRange = [thresholds[0] - margin, thresholds.at(-1) + margin];
  const size = { width: 380, height: 230 };

  function check(title, yLabel, values, lower = values, upper = values) {
    const top = Math.min(Math.max(...upper), 3 * Math.max(...values.map(Math.abs), 0.3));
    const bottom = Math.min(0, ...lower);
    const xTicks = roundTicks(...xRange).map((tick) => [tick, plain(tick)]);
    const plot = chart({ title, xLabel: `Threshold (${study.unit})`, xRange, xTicks, top, bottom, yLabel, ...size });
    plot.band(thresholds, lower, upper, CHECK);
    plot.line(thresholds, values, CHECK);
    plot.dashes([threshold, threshold], [bottom, top], THRESHOLD, "The threshold in use");
    return plot.node;
  }

  const excess = (sign) => checks.map((row) => row[1] + sign * 1.645 * row[2]);
  const counts = station.peak_months[duration.key];
  const xTicks = MONTHS.map((month, index) => [index, month[0]]);
  const seasons = chart({ title: "Seasons of the peaks", xLabel: "Month", xRange: [-0.6, 11.6], xTicks, top: Math.max(...counts), yLabel: "Peaks", ...size });
  counts.forEach((count, month) => seasons.line([month, month], [0, count], CHECK, 16));
  return [
    html("h4", {}, "Peaks over a threshold"),
    html("p", {}, reason),
    html("div", { class: "charts screen-only", id: "threshold-checks" },
      check("Mean excess: straight above a sound threshold (dashed)", study.unit, column(1), excess(-1), excess(1)),
      check("Shape: level above a sound threshold", "Shape", column(3), column(4), column(5)),
      check("100-year flood: level above a sound threshold", study.unit, column(6), column(7), column(8)),
      check("Dispersion of the yearly counts: 1 for independent peaks", "Variance ÷ mean", column(9).map((value) => value ?? 0)),
      seasons.node),
  ];
}
