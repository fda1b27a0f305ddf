// Choosing a place: by the list, the search, the map, or an address such as #station=2.1.
const [search, list, map] = ["station-search", "station-list", "map"].map((id) => document.getElementById(id));
const places = study.places.map(([kind, name, east, north, data]) =>
  ({ kind, name, east, north, data, address: `#${kind}=${encodeURIComponent(name)}` }));
const marker = svg("circle", { r: 6, fill: "none", stroke: "#D55E00", "stroke-width": 2.5, visibility: "hidden" });
let shown = places[0];

function show(place = shown) {
  shown = place;
  const focused = document.activeElement;
  panel.replaceChildren(...sheetParts(place.name, { ...JSON.parse(place.data), isSite: place.kind === "site" }, place.address));
  if (focused === durationChoice || focused === modelChoice) focused.focus({ preventScroll: true });
  list.value = places.indexOf(place);
  fill(marker, place.x === undefined ? { visibility: "hidden" } : { cx: place.x, cy: place.y, visibility: "visible" }, []);
}

function choose(place) {
  history.replaceState(null, "", place.address);
  show(place);
}

function find() {
  const typed = search.value.trim().toLowerCase();
  const matches = places.filter(({ name }) => name.toLowerCase().includes(typed));
  const exact = matches.find(({ name }) => name === search.value) ?? matches.find(({ name }) => name.toLowerCase() === typed);
  if (matches.length) choose(exact ?? matches[0]);
  else panel.replaceChildren(html("p", {}, "No station matches."));
}

function followAddress() {
  const [, kind, encoded] = /^#(station|site)=(.*)$/s.exec(location.hash) ?? [];
  if (!kind) return false;
  const name = new URLSearchParams(`name=${encoded.replaceAll("+", "%2B").replaceAll("&", "%26")}`).get("name");
  const place = places.find((each) => each.kind === kind && each.name === name);
  if (place) show(place);
  else panel.replaceChildren(html("p", { class: "warning" }, `This study has no ${kind} ${name}. Choose one from the list.`));
  return true;
}

function drawMap() {
  const placed = places.filter(({ east }) => east !== null);
  if (placed.length < 2) return;
  const extent = (key) => placed.reduce(([low, high], place) => [Math.min(low, place[key]), Math.max(high, place[key])], [Infinity, -Infinity]);
  const [[west, east], [south, north]] = [extent("east"), extent("north")];
  const squeeze = study.inDegrees ? Math.cos(((south + north) / 360) * Math.PI) : 1;
  const scale = 204 / (Math.max((east - west) * squeeze, north - south) || 1);
  const left = (220 - (east - west) * squeeze * scale) / 2;
  const radius = Math.max(1.2, Math.min(4, 40 / Math.sqrt(placed.length)));
  const dots = placed.map((place) => {
    Object.assign(place, { x: left + (place.east - west) * squeeze * scale, y: 8 + (north - place.north) * scale });
    const dot = svg("circle", { cx: place.x, cy: place.y, r: radius, fill: place.kind === "site" ? "#E69F00" : "#0072B2" }, svg("title", {}, place.name));
    dot.addEventListener("click", () => choose(place));
    return dot;
  });
  const picture = svg("svg", { viewBox: `0 0 220 ${16 + (north - south) * scale}`, role: "img", "aria-label": "Map of the places in the list" });
  for (const dot of [...dots.reverse(), marker]) picture.append(dot);
  map.append(picture);
}

places.forEach((place, index) => list.add(new Option(place.kind === "site" ? `${place.name} (ungauged)` : place.name, index)));
drawMap();
search.addEventListener("input", find);
list.addEventListener("change", () => choose(places[list.value]));
for (const choice of [durationChoice, modelChoice]) choice.addEventListener("change", () => show());
document.getElementById("lookup").addEventListener("submit", (event) => event.preventDefault());
addEventListener("hashchange", followAddress);
if (!places.length) panel.append(html("p", {}, "This study has no design floods. Its other results are in the menu above."));
else if (!followAddress()) show(places.find(({ data }) => data.includes('"design"')) ?? shown);
