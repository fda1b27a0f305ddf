// The design floods of all ungauged sites in one table. They are the numbers of the sites' own sheets.
import { addressOf } from "../../page/address.js";
import { button, byId, html } from "../../page/dom.js";
import { exportTools } from "../../page/exports.js";
import { chance, digits, plain, range } from "../../page/format.js";
import { designFields } from "../design/answer.js";
import { interval, isCarried, quotedFlood, readPlace, study } from "../design/study.js";
import { heading, numberCell, numberHeading, table, textCell } from "../design/tables.js";

const LISTED_AT_FIRST = 30;
const holder = byId("site-floods");
const durations = study.durations.filter(({ key }) => JSON.parse(holder.dataset.durations).includes(key));
const sites = study.places.filter((place) => place.kind === "site" && !isCarried(place));

// One for each duration, or none for a site that could not be predicted.
const floodsOf = (site) => (site.source ? durations.map(({ key }) => quotedFlood(site.design[key])) : []);

function floodCell(site, flood) {
  return numberCell(
    html("strong", {}, digits(flood.design)),
    ` ${site.unit.name}`,
    site.hasClimate && html("small", {}, `with allowance ${digits(flood.climateDesign)}`),
    html("small", {}, `estimate ${digits(flood.estimate)} (${range(flood.lower, flood.upper)})`),
  );
}

function row(site) {
  const name = heading(html("a", { href: addressOf({ place: site }) }, site.name));
  const floods = floodsOf(site);
  if (!floods.length) return [name, html("td", { colspan: durations.length + 1 }, "It could not be predicted.")];
  const cautions = new Set(floods.flatMap((flood) => flood.cautions.split("; ")));
  return [name, floods.map((flood) => floodCell(site, flood)), textCell([...cautions].join("; "))];
}

function records() {
  return sites.map(readPlace).flatMap((site) =>
    floodsOf(site).map((flood, index) => ({
      site: site.name,
      duration_h: +durations[index].key,
      return_period: flood.period,
      ...designFields(site, flood),
    }))
  );
}

function show(count) {
  const listed = sites.slice(0, count).map(readPlace);
  const isWhole = listed.length === sites.length;
  const caption = `The ${plain(study.quotedPeriod)}-year (${chance(study.quotedPeriod)} AEP) design flood` +
    `${isWhole ? "" : ` at the first ${count} of ${plain(sites.length)} sites`}. Beneath it is the estimate, with ` +
    `its ${interval} interval. Each name links to the site's sheet${isWhole ? "" : ", and a copy has all sites"}.`;
  const head = [heading("Site"), durations.map(({ label }) => numberHeading(label)), heading("Cautions")];
  const tools = exportTools(records, ["ungauged-sites"]);
  if (!isWhole) tools.append(button("List all sites", () => show(sites.length)));
  holder.replaceChildren(table({ id: "ungauged-table", caption, head, rows: listed.map(row) }, tools));
}

show(LISTED_AT_FIRST);
