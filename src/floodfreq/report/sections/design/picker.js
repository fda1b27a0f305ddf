// Shows the sheet of the place in the page's address. The list, the search and the map change that address.
import { currentState, go, onStateChange } from "../../page/address.js";
import { byId, html } from "../../page/dom.js";
import { setUpMap } from "./map.js";
import { setUpSearch } from "./search.js";
import { sheet } from "./sheet.js";
import { isCarried, listLabel, readPlace, study } from "./study.js";

const panel = byId("station");
const list = byId("station-list");
const choose = (place, how) => go({ place }, how);
const map = setUpMap(choose);
// A page of one gauge and its site is made for the site.
const ownSite = study.places.length === 2 ? study.places.find(isCarried) : undefined;
const firstPlace = ownSite ?? study.places.find(({ json }) => JSON.parse(json).design) ?? study.places[0];

function contents(place, state) {
  if (place) return sheet(readPlace(place), state);
  if (!state.place) return [html("p", {}, "This study has no design floods. Its other results are in the menu above.")];
  const text = `This study has no ${state.place.kind} ${state.place.name}. Choose one from the list.`;
  return [html("p", { class: "warning" }, text)];
}

function show(state) {
  const isAsked = ({ kind, name }) => kind === state.place.kind && name === state.place.name;
  const place = state.place ? study.places.find(isAsked) : firstPlace;
  const focusedId = panel.contains(document.activeElement) && document.activeElement.id;
  panel.replaceChildren(...contents(place, state));
  if (focusedId) byId(focusedId)?.focus({ preventScroll: true });
  list.value = study.places.indexOf(place);
  map?.mark(place);
}

study.places.forEach((place, index) => list.add(new Option(listLabel(place), index)));
list.addEventListener("change", () => choose(study.places[list.value]));
byId("lookup").addEventListener("submit", (event) => event.preventDefault());
setUpSearch(choose);
onStateChange(show);

// The charts are drawn for the width of the screen. A phone also resizes when its address bar hides.
let drawnWidth = innerWidth;
addEventListener("resize", () => {
  if (innerWidth === drawnWidth) return;
  drawnWidth = innerWidth;
  show(currentState());
});
