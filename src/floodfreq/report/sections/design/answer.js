// The top of a sheet: the curve, the recommended floods, and what to beware of.
const RECOMMENDED = "#0072B2";

function answerChart(place, duration, unit) {
  const floods = floodsOf(place, duration);
  const position = (row) => variate(1 / Math.min(row[5], 0.9995));
  const positions = floods.map(position);
  const variates = drawnVariates(place);
  const [estimate, lower, upper, predictive] = drawnCurves(place, "recommended")[duration.key];
  const top = Math.max(...floods.map((row) => row[4] ?? row[2]), Math.min(upper.at(-1), 3 * estimate.at(-1)), predictive?.at(-1) ?? 0);
  const range = [Math.min(...positions, variates[0]), Math.max(...positions, variates.at(-1))];
  const plot = frequencyChart(`Frequency curve, ${duration.label}`, ...range, top, { yLabel: `Discharge (${unit})`, height: 290 });
  plot.band(variates, lower, upper, RECOMMENDED);
  plot.line(variates, estimate, RECOMMENDED, 2.6);
  plot.key(`${predictive ? "estimate" : "recommended"}, with its ${interval} interval`, RECOMMENDED);
  if (predictive) {
    plot.line(variates, predictive, TREND, 2.6);
    plot.key("predictive level", TREND);
  }
  drawThresholds(plot, place.perception_thresholds?.[duration.key] ?? [], () => range);
  drawFloods(plot, floods, position, top);
  return plot.node;
}

function exportedRows(name, place, unit) {
  const suffix = { "m³/s": "m3s", "l/s/km²": "lskm2" }[unit] ?? unit;
  const bounds = ["estimate", "lower", "upper", ...(place.isSite ? ["predictive"] : [])];
  const rows = study.durations.filter(({ key }) => place.design[key]).flatMap(({ key }) =>
    study.periods.map((period, row) => [name, +key, period, ...place.design[key].map((values) => values[row]), place.source]));
  return [[place.isSite ? "site" : "station", "duration_h", "return_period", ...bounds.map((bound) => `${bound}_${suffix}`), "source"], ...rows];
}

function answerParts(name, place, duration, controls) {
  const unit = place.unit ?? study.unit;
  const [estimate, lower, upper, predictive] = place.design[duration.key].map((values) => values[study.quoted]);
  const period = study.periods[study.quoted];
  const cautions = place.cautions.map((index) => html("li", {}, study.texts[index]));
  const words = html("div", {},
    html("p", { class: "headline" }, `The ${plain(period)}-year flood (${chance(period)} AEP), ${duration.label}:`, html("br", {}),
      html("strong", {}, `${digits(predictive ?? estimate)} ${unit}`), ` ${interval} interval ${digits(lower)}–${digits(upper)}`),
    html("p", {}, study.texts[place.why]),
    cautions.length ? html("div", { class: "warning" }, html("strong", {}, "Cautions"), html("ul", {}, cautions)) : [],
    controls);
  const caption = place.isSite
    ? `Predictive levels in ${unit}, to design with. In brackets are the estimate and its ${interval} interval.`
    : `Recommended floods in ${unit}, with ${interval} intervals`;
  const siteCell = (curve, row) => floodCell(curve[3][row], curve[1][row], curve[2][row], `${digits(curve[0][row])}; `);
  const tables = [floodTable("design-table", caption, place.design, place.isSite ? siteCell : boundedCell, () => exportedRows(name, place, unit))];
  if (place.climate) {
    const cell = (curve, row) => html("td", { class: "number" },
      html("strong", {}, digits(curve[place.isSite ? 3 : 0][row] * place.climate[row])), " ", html("small", {}, `(× ${plain(place.climate[row])})`));
    tables.push(floodTable("climate-table", `The same with an allowance for climate change: ${study.climateName}`, place.design, cell));
  }
  return [html("div", { class: "answer" }, answerChart(place, duration, unit), words), html("div", { class: "below" }, tables)];
}
