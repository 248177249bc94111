// @ts-check
// Saves a chart as a file. It is drawn afresh at one size, so that the file is the same from a phone and from a desk.
"use strict";

/**
 * The part of ECharts that is used.
 * @typedef {{setOption(option: object, replace: boolean): void, resize(): void, getDataURL(options: object): string, dispose(): void}} Canvas
 * @typedef {{init(element: HTMLElement, theme: null, options: object): Canvas}} Library
 */
const library = /** @type {{echarts: Library}} */ (/** @type {unknown} */ (window)).echarts;
const SAVED_WIDTH = 800;

/**
 * The address of a chart's picture.
 * @param {{kind: string}} data @param {number} view @param {string} format SVG or PNG
 */
function picture(data, view, format) {
  const kind = KINDS[data.kind];
  const holder = document.createElement("div");
  const canvas = library.init(holder, null, { renderer: format === "SVG" ? "svg" : "canvas", width: SAVED_WIDTH, height: kind.height(data, SAVED_WIDTH) });
  canvas.setOption({ ...COMMON, ...kind.option(data, SAVED_WIDTH, view), backgroundColor: "#fff" }, true);
  const svg = holder.querySelector("svg");
  const address = svg ? `data:image/svg+xml;charset=utf-8,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}` : canvas.getDataURL({ pixelRatio: 3 });
  canvas.dispose();
  return address;
}

/**
 * Puts a button for each format after a chart.
 * @param {HTMLElement} element @param {{kind: string}} data @param {() => number} view
 */
function addSaving(element, data, view) {
  const bar = Object.assign(document.createElement("div"), { className: "save", textContent: "Save as" });
  for (const format of ["SVG", "PNG"]) {
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: format });
    button.addEventListener("click", () => {
      const number = [...document.querySelectorAll(".chart")].indexOf(element) + 1;
      Object.assign(document.createElement("a"), { download: `${data.kind}-${number}.${format.toLowerCase()}`, href: picture(data, view(), format) }).click();
    });
    bar.append(button);
  }
  element.after(bar);
}
