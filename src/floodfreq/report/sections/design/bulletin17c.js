// What a reviewer of a Bulletin 17C analysis looks for.
function bulletinTables(station, duration) {
  const [values] = station.bulletin17c_fits[duration.key];
  const fit = Object.fromEntries(study.bulletinColumns.map((name, index) => [name, values[index]]));
  const fixed = (value, places) => (value === null ? "–" : value.toFixed(places));
  const row = (label, ...cells) => [html("th", {}, label), ...numberCells("td", cells)];
  const moments = [
    row("Station skew", fixed(fit.station_mean_log10_m3s, 4), fixed(fit.station_sd, 4), fixed(fit.station_skew, 3), fixed(fit.station_skew_mse, 3)),
  ];
  if (fit.skew_option !== "station") {
    const label = fit.skew_option === "weighted" ? `Weighted skew (${fit.skew_weighting.toUpperCase()}), in use` : "With that skew, in use";
    moments.push(row("Regional skew", "–", "–", fixed(fit.regional_skew, 3), fixed(fit.regional_skew_mse, 3)));
    moments.push(row(label, fixed(fit.mean_log10_m3s, 4), fixed(fit.sd, 4), fixed(fit.skew, 3), "–"));
  }
  const head = [html("th", {}, ""), ...numberCells("th", ["Mean", "Standard deviation", "Skew", "Mean square error of the skew"])];
  const tables = [table("bulletin17c-moments", `Moments of the log₁₀ floods in ${study.unit}, from ${fit.years} years`, head, moments)];

  const low = (station.bulletin17c_low_outliers?.[duration.key] ?? []).filter((cells) => cells[3]);
  if (low.length) {
    const caption = `Low outliers below ${plain(fit.low_outlier_threshold_m3s)} ${study.unit}, with the p-values of the multiple Grubbs-Beck test`;
    const rows = low.map(([rank, flood, p]) => numberCells("td", [rank, plain(flood), p.toFixed(4)]));
    tables.push(table("bulletin17c-low-outliers", caption, numberCells("th", ["Rank", `Flood (${study.unit})`, "p-value"]), rows));
  }
  const bound = (value) => (value === null ? "∞" : plain(value));
  const special = station.bulletin17c_years[duration.key].filter(([, , kind, lower, upper]) => kind !== "low_outlier" && (kind !== "gauged" || lower !== upper));
  if (special.length) {
    const rows = special.map(([first, last, kind, lower, upper, threshold, ceiling]) =>
      row(first === last ? first : `${first}–${last}`, kind.replaceAll("_", " "),
        lower === upper ? bound(lower) : `${bound(lower)} – ${bound(upper)}`, `${bound(threshold)} – ${bound(ceiling)}`));
    const names = [html("th", {}, "Years"), ...numberCells("th", ["Kind", `Flood (${study.unit})`, "Perceptible range"])];
    tables.push(table("bulletin17c-years", "Historic floods, intervals and thresholds, as used", names, rows));
  }
  return tables;
}
