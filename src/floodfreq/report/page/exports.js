// Copying and downloading tables.
import { button, embeddedData, html } from "./dom.js";

// The study's `name`, the probability of its `interval`, and a `caution` on all its numbers, which may be empty.
// So may the id of the view that the page `opensOn`.
export const about = embeddedData("page-data");
const MESSAGE_MS = 2000;

// A spreadsheet would run text that starts like a formula.
function field(value, separator) {
  const isFormula = typeof value === "string" && /^[=+\-@\t\r]/.test(value) && Number.isNaN(Number(value));
  const text = `${isFormula ? "'" : ""}${value ?? ""}`;
  return /["\n\r]/.test(text) || text.includes(separator) ? `"${text.replaceAll('"', '""')}"` : text;
}

// A record is an object, or a Map where the names could be numbers. Some records may lack a column.
function delimited(records, separator) {
  const maps = records.map((record) => (record instanceof Map ? record : new Map(Object.entries(record))));
  const names = [];
  for (const map of maps) {
    let next = 0;
    for (const name of map.keys()) {
      if (!names.includes(name)) names.splice(next, 0, name);
      next = names.indexOf(name) + 1;
    }
  }
  const rows = [[...names, "study"], ...maps.map((map) => [...names.map((name) => map.get(name)), about.name])];
  return rows.map((row) => row.map((value) => field(value, separator)).join(separator) + "\n").join("");
}

export function copyButton(label, getText) {
  let timer;
  const node = button(label, async () => {
    try {
      await navigator.clipboard.writeText(getText());
      node.textContent = "Copied";
    } catch {
      node.textContent = "The browser refused to copy";
    }
    clearTimeout(timer);
    timer = setTimeout(() => (node.textContent = label), MESSAGE_MS);
  });
  return node;
}

function download(text, nameParts) {
  const name = [about.name, ...nameParts].map((part) => part.replace(/[^\p{L}\p{N}._()-]+/gu, "_")).join("-");
  const href = URL.createObjectURL(new Blob(["\ufeff", text], { type: "text/csv" }));
  html("a", { href, download: `${name}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

// The links beneath a table. The `nameParts` tell its file from every other of the study.
export function exportTools(getRecords, nameParts) {
  return html(
    "div",
    { class: "tools" },
    copyButton("Copy", () => delimited(getRecords(), "\t")),
    button("Download CSV", () => download(delimited(getRecords(), ","), nameParts)),
  );
}
