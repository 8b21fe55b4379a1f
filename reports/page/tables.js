"use strict";

// Sorting, filtering and reasons for each table. The page reads without them.
const collator = new Intl.Collator("en", { numeric: true });

function element(tag, properties, ...children) {
  const e = Object.assign(document.createElement(tag), properties);
  e.append(...children);
  return e;
}

// Numbers come first, then text, then empty cells, whichever way a column is sorted.
function sortKey(cell) {
  const text = (cell.dataset.sort ?? cell.textContent).replace("†", "").replaceAll("−", "-");
  if (text === "") return { rank: 2, text };
  const number = Number(text);
  return Number.isNaN(number) ? { rank: 1, text } : { rank: 0, number };
}

function compareKeys(a, b, sign) {
  if (a.rank !== b.rank) return a.rank - b.rank;
  return sign * (a.rank === 0 ? Math.sign(a.number - b.number) || 0 : collator.compare(a.text, b.text));
}

function enhance(sheet) {
  const table = sheet.querySelector("table");
  const body = table.tBodies[0];
  const controls = sheet.querySelector(".controls");
  const headings = [...table.tHead.rows[table.tHead.rows.length - 1].cells];
  const printedOrder = [...body.rows];
  const verdictsOf = (row) => [...row.querySelectorAll(".verdict")];
  const labelsOf = (verdict) => verdict.textContent.split(", ");
  const chosen = new Set();
  const explained = new Set();
  const search = element("input", { type: "search", placeholder: "Find a row", ariaLabel: "Find a row" });
  const status = element("output", {});
  let rows = printedOrder;

  const isChosen = (verdict) => chosen.size === 0 || labelsOf(verdict).some((label) => chosen.has(label));

  function reasonRow(row) {
    const reasons = verdictsOf(row).filter((v) => explained.has(v) && isChosen(v)).map((v) =>
      element("p", {}, element("b", {}, [v.dataset.of, v.textContent].filter(Boolean).join(": ") + ". "), v.title));
    if (reasons.length === 0) return [];
    const colSpan = headings.filter((h) => sheet.matches(".with-extras") || !h.matches(".extra")).length;
    return [element("tr", { className: "reason" }, element("td", { colSpan }, ...reasons))];
  }

  function show() {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const shown = rows.filter((row) =>
      (chosen.size === 0 || verdictsOf(row).some(isChosen)) &&
      words.every((word) => [...row.cells].some((cell) => cell.textContent.toLowerCase().includes(word))));
    for (const verdict of shown.flatMap(verdictsOf)) {
      verdict.classList.toggle("dimmed", !isChosen(verdict));
      verdict.ariaExpanded = explained.has(verdict);
    }
    const focused = document.activeElement;
    body.replaceChildren(...shown.flatMap((row) => [row, ...reasonRow(row)]));
    if (body.contains(focused)) focused.focus({ preventScroll: true });
    status.value = shown.length === rows.length ? "" : `${shown.length} of ${rows.length} rows`;
  }

  // Clicks sort upward, then downward, then restore the printed order.
  headings.forEach((heading, column) => heading.addEventListener("click", () => {
    const order = { none: "ascending", ascending: "descending", descending: "none" }[heading.ariaSort ?? "none"];
    for (const h of headings) h.ariaSort = h === heading ? order : "none";
    const sign = order === "ascending" ? 1 : -1;
    rows = order === "none" ? printedOrder : printedOrder
      .map((row) => ({ row, key: sortKey(row.cells[column]) }))
      .sort((a, b) => compareKeys(a.key, b.key, sign))
      .map(({ row }) => row);
    show();
  }));

  const toggle = (set, item) => set.delete(item) || set.add(item);
  const verdicts = printedOrder.flatMap(verdictsOf);
  for (const verdict of verdicts) {
    verdict.addEventListener("click", () => { toggle(explained, verdict); show(); });
  }

  const filters = [];
  for (const label of ["exact", "close", "sensitive", "random", "differs", "not comparable", "not run", "fitted"]) {
    const count = verdicts.filter((v) => labelsOf(v).includes(label)).length;
    if (count === 0) continue;
    const className = "verdict " + (label === "fitted" ? "not-comparable fitted" : label.replace(" ", "-"));
    const button = element("button", { type: "button", className, ariaPressed: false }, `${label} ${count}`);
    button.addEventListener("click", () => { toggle(chosen, label); button.ariaPressed = chosen.has(label); show(); });
    filters.push(button);
  }
  if (filters.length > 0) {
    const all = element("input", { type: "checkbox", className: "reasons" });
    all.addEventListener("change", () => {
      for (const verdict of verdicts) all.checked ? explained.add(verdict) : explained.delete(verdict);
      show();
    });
    controls.prepend("Show only", ...filters, element("label", {}, all, " reasons"));
  }

  controls.querySelector(".extras")?.addEventListener("change", (event) => {
    sheet.classList.toggle("with-extras", event.target.checked);
    for (const h of table.querySelectorAll("[data-spans]")) {
      const [usual, all] = h.dataset.spans.split(" ").map(Number);
      h.colSpan = event.target.checked ? all : usual;
    }
    show();
  });

  if (printedOrder.length > 15) {
    search.addEventListener("input", show);
    controls.append(search);
  }
  if (controls.childNodes.length > 0) controls.append(status);
}

document.querySelectorAll(".sheet").forEach(enhance);
