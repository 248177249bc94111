// @ts-check
// What the charts share. Users' labels reach ECharts only as axis names, plain text and the results of formatter
// functions, none of which it reads as a template. Tooltips are elements, never HTML.
"use strict";

/** @typedef {number | null} Maybe */
/** @typedef {[number, number]} Point */
/** @typedef {{coord(point: number[]): Point}} Plane */

const INK = "#1d2733";
const SOFT = "#566372";
const BLUE = "#1f5fa6";
const PALE = "#a9c6e6";
const GREY = "#98a2ae";
const RUST = "#c2510a";
const COMMON = {
  animation: false,
  textStyle: { fontFamily: getComputedStyle(document.body).fontFamily },
  tooltip: { confine: true, textStyle: { fontSize: 12, color: INK } },
};

/** @param {Maybe} value @param {number} [digits] */
function brief(value, digits = 4) {
  if (value === null) return "none";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

/**
 * A series' tooltip.
 * @param {(index: number) => string} describe the text for a point
 */
function tip(describe) {
  return {
    formatter: (/** @type {{dataIndex: number}} */ point) =>
      Object.assign(document.createElement("div"), { className: "tip", textContent: describe(point.dataIndex) }),
  };
}

/** @param {"x" | "y"} direction @param {string} name @param {object} [more] */
function axis(direction, name, more) {
  const across = direction === "x";
  return {
    type: "value",
    scale: true,
    name,
    nameLocation: across ? "middle" : "end",
    nameGap: across ? 28 : 12,
    nameTextStyle: { color: INK, align: across ? "center" : "left" },
    nameTruncate: { maxWidth: 260 },
    axisLine: { show: across, onZero: false, lineStyle: { color: GREY } },
    axisTick: { show: across },
    axisLabel: ticks(),
    splitLine: { show: !across, lineStyle: { color: "#edf0f4" } },
    ...more,
  };
}

/** @param {object} [more] */
function ticks(more) {
  return { color: SOFT, fontSize: 11, hideOverlap: true, formatter: (/** @type {number} */ at) => brief(at, 9), ...more };
}

/** An exact range, whose ragged ends get no label. @param {number[]} values */
function spanning(values) {
  return { min: Math.min(...values), max: Math.max(...values), axisLabel: ticks({ showMinLabel: false, showMaxLabel: false }) };
}

/** An axis with a row for each label. @param {string[]} labels @param {number} width @param {object} [more] */
function rowsOf(labels, width, more) {
  return {
    type: "category",
    inverse: true,
    data: labels.map((_, row) => row),
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: { interval: 0, color: INK, width, overflow: "truncate", formatter: (/** @type {string} */ row) => shorten(labels[Number(row)], Math.floor(width / 6.6)) },
    ...more,
  };
}

/** On one line, and cut in the middle, since terms often begin alike. @param {string} label @param {number} most */
function shorten(label, most) {
  const letters = [...label.replace(/\s/g, " ")];
  const tail = Math.ceil(most * 0.6);
  return (letters.length <= most ? letters : [...letters.slice(0, most - tail - 1), "…", ...letters.slice(-tail)]).join("");
}

/** The pixels that labels need, up to a limit. @param {string[]} labels @param {number} most */
function widthOf(labels, most) {
  return Math.min(most, 10 + 7.2 * Math.max(...labels.map((label) => label.length)));
}

/** Lines across a plot. @param {"xAxis" | "yAxis"} along @param {Maybe[]} places @param {string} color @param {string} type */
function rules(along, places, color, type) {
  const data = places.filter((at) => at !== null).map((at) => ({ [along]: at }));
  // ECharts would otherwise round each place to two decimals.
  return { type: "line", markLine: { data, precision: -1, silent: true, symbol: "none", label: { show: false }, lineStyle: { color, type, width: 1.4 } } };
}

/** A series that draws one shape for each item. @param {number[][]} data @param {(plane: Plane, index: number) => object} shape */
function shapes(data, shape) {
  return {
    type: "custom",
    data,
    silent: true,
    progressive: 0,
    renderItem: (/** @type {{dataIndex: number}} */ item, /** @type {Plane} */ plane) => shape(plane, item.dataIndex),
  };
}

/** Straight lines, each x1, y1, x2, y2. @param {number[][]} ends @param {string} stroke @param {number} lineWidth */
function segments(ends, stroke, lineWidth) {
  const series = shapes(ends, (plane, k) => {
    const [[x1, y1], [x2, y2]] = [plane.coord(ends[k].slice(0, 2)), plane.coord(ends[k].slice(2))];
    return { type: "line", shape: { x1, y1, x2, y2 }, style: { stroke, lineWidth } };
  });
  return { ...series, encode: { x: [0, 2], y: [1, 3] } };
}

/** Rectangles, each x1, y1, x2, y2. @param {number[][]} corners @param {(index: number) => object} style */
function boxes(corners, style) {
  const series = shapes(corners, (plane, k) => {
    const [[x1, y1], [x2, y2]] = [plane.coord(corners[k].slice(0, 2)), plane.coord(corners[k].slice(2))];
    return { type: "rect", shape: { x: x1, y: y2, width: x2 - x1, height: y1 - y2 }, style: style(k) };
  });
  return { ...series, encode: { x: [0, 2], y: [1, 3] } };
}

/** A histogram, from its bins' centres and heights. @param {number[][]} bins */
function histogram(bins) {
  const half = bins.length > 1 ? (bins[1][0] - bins[0][0]) / 2 : 0;
  return boxes(bins.map(([x, y]) => [x - half, 0, x + half, y]), () => ({ fill: PALE, stroke: "#fff", lineWidth: 0.5 }));
}
