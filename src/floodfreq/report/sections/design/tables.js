// The tables of one station.
function table(id, caption, head, rows, getRows) {
  return withTools(html("div", { class: "scroll" }, html("table", { id }, html("caption", {}, caption),
    html("thead", {}, html("tr", {}, head)), html("tbody", {}, rows.map((cells) => html("tr", {}, cells))))), getRows);
}

const periodName = (period) => `${plain(+period.toFixed(3))} years (${chance(period)})`;
const floodCell = (flood, lower, upper, prefix = "") =>
  html("td", { class: "number" }, html("strong", {}, digits(flood)), " ", html("small", {}, `(${prefix}${digits(lower)}–${digits(upper)})`));

// Return periods down and durations across. `cell` takes a duration's curves and the row.
function floodTable(id, caption, curves, cell, getRows) {
  const durations = study.durations.filter(({ key }) => curves[key]);
  const head = [html("th", {}, "Return period (AEP)"), ...durations.map((d) => html("th", { class: "number" }, d.label))];
  const rows = study.periods.map((period, row) => [html("th", {}, periodName(period)), ...durations.map((d) => cell(curves[d.key], row))]);
  return table(id, caption, head, rows, getRows);
}

const boundedCell = (curve, row) => floodCell(curve[0][row], curve[1][row], curve[2][row]);

function modelsTable(station, duration) {
  const shown = [...new Set([0, study.quoted, study.periods.length - 1])];
  const curves = Object.entries(station.levels).filter(([, byDuration]) => byDuration[duration.key]);
  const row = (name, curve) => [html("th", {}, name), ...shown.map((index) => boundedCell(curve, index))];
  const rows = curves.map(([model, byDuration]) => row([label(model), " ", html("small", {}, model)], byDuration[duration.key]));
  if (station.design?.[duration.key]) rows.unshift(row("Recommended", station.design[duration.key]));
  const head = [html("th", {}, "Model"), ...numberCells("th", shown.map((index) => periodName(study.periods[index])))];
  return table("station-models", `Floods in ${study.unit}, ${duration.label}, with ${interval} intervals`, head, rows);
}

function historyTable(history) {
  const flood = (lower, upper) => (lower === upper ? digits(lower) : `${digits(lower ?? 0)} – ${upper === null ? "∞" : digits(upper)}`);
  const rows = history.map(([first, last, lower, upper, threshold]) => [
    html("th", {}, first === last ? first : `${first}–${last}`),
    html("td", {}, threshold === null ? `A flood of ${flood(lower, upper)}` : `Every flood above ${digits(threshold)} is listed`),
  ]);
  return table("station-history", `History, in ${study.unit}`, [html("th", {}, "Years"), html("th", {}, "What is known")], rows);
}

function ratioTable(ratios, model) {
  const head = ratios.map(([period]) => html("th", { class: "number" }, `${plain(period)} years (${chance(period)})`));
  const cells = ratios.map(([, ratio, lower, upper]) =>
    html("td", { class: "number" }, html("strong", {}, digits(ratio)), html("br", {}), html("small", {}, `${digits(lower)} – ${digits(upper)}`)));
  return table("peak-ratios", `Instantaneous peak ÷ 24 h flood with ${interval} intervals, by ${the(model)}`, head, [cells]);
}

const numberCells = (tag, texts) => texts.map((text) => html(tag, { class: "number" }, text));

function goodnessTable(fits, duration) {
  const head = [html("th", {}, "Model"), ...numberCells("th", ["Anderson-Darling", "Upper tail", "Kolmogorov-Smirnov", "AIC"])];
  const rows = fits.map(([model, ...values]) =>
    [html("th", {}, label(model)), ...numberCells("td", values.map((value, index) => (value === null ? "–" : index < 3 ? digits(value) : plain(value))))]);
  return table("goodness-of-fit", `Goodness of fit to the gauged floods, ${duration.label}. Smaller is better.`, head, rows);
}

function rarityTable(floods, duration, model) {
  const years = (period) => (period === null ? "> 10,000,000" : digits(period));
  const head = numberCells("th", [`Flood (${study.unit})`, "Return period (years)", "AEP", `${interval} interval (years)`]);
  const rows = floods.map(([, flood, period, lower, upper]) =>
    numberCells("td", [plain(flood), years(period), period === null ? "–" : chance(period), `${years(lower)} – ${years(upper)}`]));
  return table("flood-rarity", `How rare these floods are, ${duration.label}, by ${the(model)}`, head, rows);
}

function findingsTable(findings) {
  // Years with the same finding share a row.
  const grouped = new Map();
  for (const [year, finding, detail] of findings) {
    const key = `${finding}\n${detail}`;
    if (!grouped.has(key)) grouped.set(key, { finding, detail, spans: [] });
    const spans = grouped.get(key).spans;
    if (year === null) continue;
    if (spans.at(-1)?.[1] === year - 1) spans.at(-1)[1] = year;
    else spans.push([year, year]);
  }
  const rows = [...grouped.values()].map(({ finding, detail, spans }) => [
    html("td", {}, finding.replaceAll("_", " ")),
    html("td", {}, spans.map(([first, last]) => (first === last ? first : `${first}–${last}`)).join(", ")),
    html("td", {}, detail),
  ]);
  return table("station-findings", "Screening of this station", ["Finding", "Years", "Detail"].map((name) => html("th", {}, name)), rows);
}
