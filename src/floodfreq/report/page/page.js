"use strict";

// Users' text only ever enters the page as a text node.
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.flat());
  return node;
}
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// One view at a time. An address such as #station=2.1 belongs to the first.
function showView() {
  const views = [...document.querySelectorAll(".view")];
  const current = document.getElementById(location.hash.slice(1))?.closest(".view") ?? views[0];
  const hasChanged = !current.classList.contains("current");
  for (const view of views) view.classList.toggle("current", view === current);
  for (const link of document.querySelectorAll("nav a")) {
    const isCurrent = document.getElementById(link.hash.slice(1))?.closest(".view") === current;
    link.setAttribute("aria-current", isCurrent ? "page" : "false");
  }
  if (hasChanged || location.hash.includes("=")) requestAnimationFrame(() => scrollTo(0, 0));
}

// The cells' texts. A cell that spans several rows or columns is repeated in each.
function rowsOf(table) {
  const rows = [...table.rows].map(() => []);
  [...table.rows].forEach((row, top) => {
    for (const cell of row.cells) {
      const text = cell.textContent.trim().replace(/\s+/g, " ");
      let left = 0;
      while (rows[top][left] !== undefined) left += 1;
      for (let down = 0; down < cell.rowSpan; down += 1) {
        for (let across = 0; across < cell.colSpan; across += 1) rows[top + down][left + across] = text;
      }
    }
  });
  return rows;
}

// A spreadsheet would run text that starts like a formula.
function delimited(rows, separator) {
  const field = (value) => {
    const isFormula = typeof value === "string" && /^[=+\-@\t\r]/.test(value) && Number.isNaN(Number(value));
    const text = `${isFormula ? "'" : ""}${value ?? ""}`;
    return /["\n\r]/.test(text) || text.includes(separator) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return rows.map((row) => row.map(field).join(separator)).join("\n") + "\n";
}

function button(label, action, attributes = {}) {
  const node = html("button", { type: "button", class: "link", ...attributes }, label);
  node.addEventListener("click", () => action(node));
  return node;
}

async function copy(text, node) {
  const label = node.textContent;
  try {
    await navigator.clipboard.writeText(text);
    node.textContent = "Copied";
  } catch {
    node.textContent = "The browser refused to copy";
  }
  setTimeout(() => (node.textContent = label), 2000);
}

// `getRows` may give fuller numbers than the table shows.
function withTools(wrapper, getRows) {
  const table = wrapper.querySelector("table");
  const rows = getRows ?? (() => rowsOf(table));
  const download = () => {
    const href = URL.createObjectURL(new Blob(["\ufeff", delimited(rows(), ",")], { type: "text/csv" }));
    html("a", { href, download: `${table.id || "table"}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  };
  wrapper.append(html("div", { class: "tools" },
    button("Copy", (node) => copy(delimited(rows(), "\t"), node)), button("Download CSV", download)));
  return wrapper;
}

for (const wrapper of document.querySelectorAll(".scroll")) withTools(wrapper);
document.getElementById("methods-text").after(html("p", { class: "tools" },
  button("Copy with its references", (node) => copy(document.getElementById("methods-text").innerText, node))));
addEventListener("hashchange", showView);
showView();
