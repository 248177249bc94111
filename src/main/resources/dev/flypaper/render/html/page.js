// @ts-check
// Brings the page to life: links to its parts, and each chart drawn when it nears the screen or changes its width.
"use strict";

/**
 * Puts a menu before a chart.
 * @param {HTMLElement} element
 * @param {string[]} options
 */
function addMenu(element, options) {
  const label = document.createElement("label");
  const menu = document.createElement("select");
  menu.append(...options.map((text) => new Option(text)));
  label.append("Term ", menu);
  element.before(label);
  return menu;
}

/**
 * Reserves a chart's space, and returns the function that draws it.
 * @param {HTMLElement} element
 */
function prepare(element) {
  const data = JSON.parse(element.textContent ?? "");
  const kind = KINDS[data.kind];
  const menu = data.terms ? addMenu(element, data.terms) : null;
  element.style.height = `${kind.height(data, document.body.clientWidth - 32)}px`;
  addSaving(element, data, () => menu?.selectedIndex ?? 0);
  element.setAttribute("aria-label", element.parentElement?.querySelector("figcaption, summary")?.textContent ?? "Chart");
  /** @type {Canvas | undefined} */
  let canvas;
  let drawn = "";
  const draw = () => {
    const width = element.clientWidth;
    const view = menu?.selectedIndex ?? 0;
    if (width > 0 && drawn !== `${width} ${view}`) {
      drawn = `${width} ${view}`;
      const height = kind.height(data, width);
      element.style.height = `${height}px`;
      canvas ??= library.init(element, null, { renderer: kind.dense?.(data) ? "canvas" : "svg" });
      canvas.resize();
      canvas.setOption({ ...COMMON, ...kind.option(data, width, view) }, true);
      // So that it can shrink to a narrow page.
      element.querySelector("svg")?.setAttribute("viewBox", `0 0 ${width} ${height}`);
    }
  };
  menu?.addEventListener("change", draw);
  return draw;
}

/** @type {Map<Element, () => void>} */
const charts = new Map();
/** @type {Set<Element>} */
const near = new Set();
const watcher = new IntersectionObserver(
  (entries) => {
    entries.forEach((entry) => (entry.isIntersecting ? near.add(entry.target) : near.delete(entry.target)));
    drawNear();
  },
  { rootMargin: "400px" },
);

function drawNear() {
  if (!document.body.classList.contains("printing")) near.forEach((element) => charts.get(element)?.());
}

for (const element of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".chart"))) {
  charts.set(element, prepare(element));
  watcher.observe(element);
}
addEventListener("resize", drawNear);

// For printing, every specification is opened, and every chart is drawn at the width of a page.
/** @type {HTMLDetailsElement[]} */
let opened = [];
addEventListener("beforeprint", () => {
  opened = [.../** @type {NodeListOf<HTMLDetailsElement>} */ (document.querySelectorAll("details.panel:not([open])"))];
  opened.forEach((panel) => (panel.open = true));
  document.body.classList.add("printing");
  charts.forEach((draw, element) => element.closest("details:not([open])") || draw());
});
addEventListener("afterprint", () => {
  opened.forEach((panel) => (panel.open = false));
  document.body.classList.remove("printing");
  drawNear();
});

const contents = document.createElement("nav");
document.querySelectorAll("h2").forEach((heading, k) => {
  heading.id = `part-${k}`;
  contents.append(Object.assign(document.createElement("a"), { href: `#${heading.id}`, textContent: heading.textContent }));
});
document.querySelector(".lead")?.after(contents);

// Where scroll bars are hidden, a table that is cut between two columns looks whole.
const hinter = new ResizeObserver((entries) => {
  for (const { target: box } of entries) {
    const more = [box.scrollWidth > box.clientWidth + 1 && "columns", box.scrollHeight > box.clientHeight + 1 && "rows"].filter(Boolean);
    const hint = /** @type {HTMLElement} */ (box.previousElementSibling);
    hint.textContent = `Scroll the table for more ${more.join(" and ")}.`;
    hint.hidden = more.length === 0;
  }
});
for (const box of document.querySelectorAll(".scroll")) {
  box.before(Object.assign(document.createElement("p"), { className: "aside hint", hidden: true }));
  hinter.observe(box);
}

// A long term wraps better at its colons than in the middle of a word.
for (const label of document.querySelectorAll("tbody th")) {
  const parts = (label.textContent ?? "").split(":");
  label.replaceChildren(...parts.flatMap((part, k) => (k + 1 < parts.length ? [`${part}:`, document.createElement("wbr")] : [part])));
}
