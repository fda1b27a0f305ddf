// A station's or a site's whole sheet.
import { addressOf, go } from "../../page/address.js";
import { button, html } from "../../page/dom.js";
import { about } from "../../page/exports.js";
import { answerParts } from "./answer.js";
import { findingParts } from "./findings.js";
import { modelParts } from "./models.js";
import { populationParts } from "./populations.js";
import { recordParts } from "./record.js";
import { siteParts } from "./site.js";
import { durationsIn, modelLabel, study } from "./study.js";
import { thresholdParts } from "./threshold.js";
import { ratingParts } from "./treatments.js";
import { volumeParts } from "./volumes.js";

// The duration that was asked for, even if the place has no such flood. Else its first, but at a gauge not the
// instantaneous peak: that is often extrapolated, and then has no observed floods to show.
function durationToShow(place, asked) {
  if (asked) {
    const unknown = { key: asked, label: asked === "0" ? "peak" : `${asked} h` };
    return study.durations.find(({ key }) => +key === +asked) ?? unknown;
  }
  const own = durationsIn(place.design);
  return own.find(({ key }) => place.isSite || key !== "0") ?? own[0] ?? study.durations[0] ?? { key: "", label: "" };
}

// A list that sets one `key` of the page's state.
function choice(key, title, options, chosen) {
  const list = html("select", { id: `station-${key}` }, options.map(({ value, label }) => new Option(label, value)));
  list.value = chosen;
  list.addEventListener("change", () => go({ [key]: list.value }, { replaces: true }));
  return html("label", {}, `${title} `, list);
}

function controls(place, duration, state) {
  const durations = study.durations.map(({ key, label }) => ({ value: key, label }));
  const address = addressOf({ place, duration: duration.key, model: state.model });
  return html(
    "div",
    { class: "tools" },
    durations.length > 1 && choice("duration", "Duration", durations, duration.key),
    html("a", { href: address, id: "station-link" }, "Link to this sheet"),
    button("Print the sheet", () => print()),
  );
}

function stationParts(station, duration, state) {
  const parts = [recordParts, populationParts, ratingParts, thresholdParts].map((partsOf) =>
    partsOf(station, duration)
  );
  const models = Object.keys(study.models);
  const fitted = models.filter((model) => station.levels[model]);
  if (fitted.length) {
    const withDuration = fitted.find((model) => station.levels[model][duration.key]);
    const model = models.includes(state.model) ? state.model : withDuration ?? fitted[0];
    const options = models.map((value) => ({ value, label: modelLabel(value) }));
    parts.push(modelParts(station, duration, model, choice("model", "Look at", options, model)));
  }
  return parts;
}

// `place` is one of `readPlace`, and `state` that of the page.
export function sheet(place, state) {
  const title = `${place.isSite ? "Ungauged site" : "Station"} ${place.name}${about.caution && ` (${about.caution})`}`;
  const duration = durationToShow(place, state.duration);
  const answer = durationsIn(place.design).length
    ? answerParts(place, duration, controls(place, duration, state))
    : html("p", { class: "warning" }, `This ${place.kind} has no frequency curve. Its screening says why.`);
  const evidence = place.isSite ? siteParts(place) : stationParts(place, duration, state);
  const volumes = volumeParts(place, duration);
  const below = html("div", { class: "below" }, volumes, evidence, findingParts(place, state.finding));
  return [html("h3", {}, title), answer, below].flat();
}
