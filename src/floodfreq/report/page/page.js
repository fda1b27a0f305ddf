// What every page does: show one view at a time, and let its tables and its methods be copied.
import { onStateChange } from "./address.js";
import { byId, html } from "./dom.js";
import { about, copyButton, exportTools } from "./exports.js";
import { writtenRecords } from "./written_tables.js";

const views = [...document.querySelectorAll(".view")];
const viewOf = (id) => byId(id)?.closest(".view");

onStateChange((state) => {
  const current = viewOf(state.view ?? (!state.place && about.opensOn)) ?? views[0];
  for (const view of views) view.classList.toggle("current", view === current);
  for (const link of document.querySelector("nav").querySelectorAll("a")) {
    link.setAttribute("aria-current", viewOf(link.hash.slice(1)) === current ? "page" : "false");
  }
});

document.querySelectorAll(".scroll > table").forEach((table, index) => {
  table.after(exportTools(() => writtenRecords(table), [table.id.replace(/-table$/, "") || `table-${index + 1}`]));
});

const methods = byId("methods-text");
methods.after(html("p", { class: "tools" }, copyButton("Copy with its references", () => methods.innerText)));
