// What an ungauged site's floods rest on.
import { addressOf } from "../../page/address.js";
import { html } from "../../page/dom.js";
import { digits, plain } from "../../page/format.js";
import { study } from "./study.js";
import { heading, numberCell, numberHeading, placeTable, textCell } from "./tables.js";

const MOST_PRINTED = 12;

const described = (name) => study.descriptors.find((descriptor) => descriptor.name === name);

function nameOf({ kind, name }) {
  if (kind === "regression") return name;
  if (kind === "gauge" || kind === "river_gauge") {
    const hasSheet = study.places.some((place) => place.kind === "station" && place.name === name);
    return hasSheet ? html("a", { href: addressOf({ place: { kind: "station", name } }) }, name) : name;
  }
  const { meaning } = described(name);
  return meaning ? `${meaning} (${name})` : name;
}

function gaugeFacts({ area_km2, years, distance_km }) {
  const facts = [
    area_km2 !== null && `${digits(area_km2)} km²`,
    years !== null && `${years} years`,
    distance_km !== null && `${plain(Math.round(distance_km))} km away`,
  ].filter(Boolean);
  return facts.length ? ` (${facts.join(", ")})` : "";
}

function partOf(part, site) {
  const { kind, name, value, typical, effect_pct } = part;
  const size = `${Math.abs(effect_pct).toFixed(0)}%`;
  const isOnRiver = site.explanation.some((other) => other.kind === "river_gauge" && other.name === name);
  if (kind === "gauge" && isOnRiver) return `As one of the region's gauges, it has a further weight of ${size}.`;
  if (kind === "gauge") return `This gauge has a weight of ${size}${gaugeFacts(part)}.`;
  if (kind === "river_gauge") return `This gauge on the site's river has a weight of ${size}${gaugeFacts(part)}.`;
  if (kind === "regression") return `It has a weight of ${size}.`;
  if (kind === "missing") return `It is missing, and accounts for ${size} of the variance that the gaps add.`;
  const { unit } = described(name);
  const values = `${digits(value)} instead of a typical ${digits(typical)}${unit && ` (${unit})`}`;
  return `At ${values}, it makes the flood ${size} ${effect_pct < 0 ? "smaller" : "larger"}.`;
}

function explanationTable(site) {
  const duration = study.durations.find(({ key }) => +key === site.explanation[0].duration_h);
  return placeTable(site, {
    id: "site-explanation",
    caption: site.hasEstimate
      ? `What decides this site's median ${duration.label} flood per km². The gauges that are not listed have ` +
        "smaller weights, some of them negative."
      : "What this site's floods rest on",
    head: [heading("Gauge or descriptor"), heading("Its part")],
    rows: site.explanation.map((part) => [heading(nameOf(part)), textCell(partOf(part, site))]),
    duration,
    model: site.source,
    records: site.explanation,
  });
}

function descriptorTable(site) {
  const descriptors = site.descriptors.map(({ name, value }) => ({ ...described(name), value }));
  const table = placeTable(site, {
    id: "site-descriptors",
    caption: "The descriptors of this site",
    head: [heading("Descriptor"), numberHeading("Value"), heading("Unit")],
    rows: descriptors.map((
      { name, value, unit },
    ) => [heading(nameOf({ kind: "descriptor", name })), numberCell(plain(value)), textCell(unit)]),
    records: descriptors,
  });
  table.classList.toggle("screen-only", descriptors.length > MOST_PRINTED);
  return table;
}

export function siteParts(site) {
  return [site.explanation.length > 0 && explanationTable(site), site.descriptors.length > 0 && descriptorTable(site)];
}
