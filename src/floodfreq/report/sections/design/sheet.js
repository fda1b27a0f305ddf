// A station's or a site's whole sheet.
const durationChoice = html("select", { id: "station-duration" }, study.durations.map(({ key, label }) => html("option", { value: key }, label)));
const modelChoice = html("select", { id: "station-model" }, Object.keys(study.models).map((name) => html("option", { value: name }, label(name))));
// The instantaneous peak is often extrapolated, and then has no observed floods to show.
durationChoice.value = (study.durations.find(({ key }) => key !== "0") ?? study.durations[0])?.key;

const screenOnly = (...parts) => html("div", { class: "screen-only" }, parts);

// The chosen duration if the place has it in `table`, or else the first that it has.
function durationIn(table) {
  const present = study.durations.filter(({ key }) => table?.[key]);
  return present.find(({ key }) => key === durationChoice.value) ?? present[0];
}

function recordParts(station, duration) {
  const parts = [];
  if (duration) parts.push(html("h4", {}, "The record"), html("div", { class: "wide" }, maximaChart(station, duration)));
  if (station.change_tests) parts.push(html("p", {}, changeText(station.change_tests)));
  if (station.design_life?.[duration?.key]) parts.push(designLifeTable(station.design_life[duration.key]));
  if (station.history && !station.bulletin17c_fits) parts.push(historyTable(station.history));
  if (station.bulletin17c_fits?.[duration?.key]) parts.push(...bulletinTables(station, duration));
  if (station.coverage) parts.push(screenOnly(html("div", { class: "wide" }, coverageChart(station.coverage))));
  return parts;
}

function oneModelParts(station, duration) {
  const model = modelChoice.value;
  const curves = station.levels[model];
  if (!curves) return [html("p", { class: "warning" }, `This station has no curve by ${the(model)}. Its screening says why.`)];
  const fitted = study.durations.filter(({ key }) => curves[key]);
  const parts = [
    html("div", { class: "charts" },
      modelsChart(station, fitted.includes(duration) ? duration : fitted[0], model),
      fitted.length > 1 ? [durationsChart(station, fitted, model)] : []),
    floodTable("model-floods", `Floods in ${study.unit} with ${interval} intervals, by ${the(model)}`, curves, boundedCell),
  ];
  const rarity = station.flood_rarity?.[duration.key]?.filter(([name]) => name === model);
  if (rarity?.length) parts.push(rarityTable(rarity, duration, model));
  if (station.ratios?.[model]) parts.push(ratioTable(station.ratios[model], model));
  if (station.goodness_of_fit?.[duration.key]) parts.push(goodnessTable(station.goodness_of_fit[duration.key], duration));
  if (station.gev?.[duration.key]) {
    const [median, beta, xi, ess] = station.gev[duration.key];
    parts.push(html("p", { class: "note" }, `Posterior means of the Bayesian GEV, ${duration.label}: median ${digits(median)} ${study.unit}, ` +
      `β = ${digits(beta)}, ξ = ${digits(xi)} (positive for a heavy tail), from ${plain(ess)} effective samples.`));
  }
  return parts;
}

function stationParts(station, duration) {
  const parts = recordParts(station, durationIn(station.maxima));
  const threshold = durationIn(station.threshold_choices);
  if (threshold) parts.push(...thresholdParts(station, threshold));
  if (station.levels && duration) {
    parts.push(html("h4", {}, "The other models"), modelsTable(station, duration),
      screenOnly(html("p", {}, html("label", {}, "Look at ", modelChoice)), ...oneModelParts(station, duration)));
  }
  if (station.findings) {
    const findings = station.findings.map(([year, finding, detail]) => [year, study.texts[finding], study.texts[detail]]);
    parts.push(html("h4", {}, "Screening"), findingsTable(findings),
      html("p", { class: "print-only" }, "Up to twelve remarks are printed. The study's table screening has them all."));
  }
  return parts;
}

function explanationTable(rows) {
  const meanings = {
    gauge: (value, typical, effect) => `This gauge has a weight of ${effect.toFixed(0)}%.`,
    descriptor: (value, typical, effect) =>
      `At ${digits(value)} instead of a typical ${digits(typical)}, it makes the flood ${Math.abs(effect).toFixed(0)}% ${effect < 0 ? "smaller" : "larger"}.`,
    missing: (value, typical, effect) => `It is missing, and accounts for ${effect.toFixed(0)}% of the variance that the gaps add.`,
  };
  const cells = rows.map(([kind, name, ...numbers]) =>
    [html("th", {}, study.texts[name]), html("td", {}, meanings[study.texts[kind]](...numbers))]);
  return table("site-explanation", "What decides this site's median flood", [html("th", {}, "Gauge or descriptor"), html("th", {}, "Its part")], cells);
}

function sheetParts(name, place, address) {
  const heading = html("h3", {}, `${place.isSite ? "Ungauged site" : "Station"} ${name}${panel.dataset.synthetic ? " (synthetic data)" : ""}`);
  const duration = durationIn(place.design);
  const controls = html("div", { class: "tools" },
    study.durations.length > 1 ? [html("label", {}, "Duration ", durationChoice)] : [],
    html("a", { href: address, id: "station-link" }, "Link to this sheet"), button("Print the sheet", () => print()));
  const answer = duration
    ? answerParts(name, place, duration, controls)
    : [html("p", { class: "warning" }, "This station has no frequency curve. Its screening says why.")];
  const rest = place.isSite ? (place.explanation ? [explanationTable(place.explanation)] : []) : stationParts(place, duration);
  return [heading, ...answer, html("div", { class: "below" }, rest)];
}
