// @ts-check
// The ECharts option for each kind of chart, from the data that the report's Java prepares.
"use strict";

const NARROW = 600;
const FRAME = { left: 8, right: 20, top: 30, bottom: 28, containLabel: true };

/**
 * A row is a label, an estimate, its interval, and all three in words.
 * @typedef {{ownScales: boolean, rows: [string, Maybe, Maybe, Maybe, string][]}} Intervals
 * @param {Intervals} data @param {number} width
 */
function intervals({ ownScales, rows }, width) {
  const [labels, words] = [rows.map((row) => row[0]), rows.map((row) => row[4])];
  const narrow = width <= NARROW;
  const right = widthOf(words, narrow ? 0.62 * width : 270);
  const left = widthOf(labels, narrow ? width - right - 12 : 0.3 * width);
  /** On a phone the label and the numbers stand above the bar. @param {ReturnType<typeof rowsOf>} side @param {boolean} whole */
  const placed = (side, whole) => (narrow ? { ...side, axisLabel: { ...side.axisLabel, inside: true, margin: 2, fontSize: 11, verticalAlign: "bottom", lineHeight: 24, ...(whole && { overflow: "none", width: undefined, formatter: (/** @type {string} */ row) => words[Number(row)] }) } } : side);
  const bars = rows.flatMap(([, , low, high], k) => (low === null || high === null ? [] : [[low, k, high, k]]));
  const points = rows.map(([, estimate, low, high], k) => ({
    value: [estimate, k],
    itemStyle: { color: ownScales && low !== null && high !== null && low <= 0 && high >= 0 ? "#fff" : BLUE },
  }));
  const zero = { min: -1.06, max: 1.06, interval: 1.06, axisTick: { show: false }, axisLabel: ticks({ formatter: (/** @type {number} */ at) => (at < -1 ? "−" : at > 1 ? "+" : "0") }) };
  return {
    grid: { left: narrow ? 8 : left + 10, right: narrow ? 8 : right + 16, top: 4, bottom: 26 },
    xAxis: axis("x", "", ownScales ? zero : { splitNumber: width > NARROW ? 6 : 3, splitLine: { lineStyle: { color: "#e3e8ee" } } }),
    yAxis: [placed(rowsOf(labels, left, { splitArea: { show: true, interval: 0, areaStyle: { color: ["#f4f6f9aa", "#fff0"] } } }), false), placed(rowsOf(words, right), true)],
    series: [
      rules("xAxis", ownScales ? [0] : [], SOFT, "solid"),
      segments(bars, BLUE, 2),
      { type: "scatter", z: 6, data: points, symbolSize: 9, itemStyle: { opacity: 1, borderColor: BLUE, borderWidth: 1.5 }, tooltip: tip((k) => `${labels[k]}\n${words[k]}`) },
    ],
  };
}

/**
 * The centres are those of the first and the last bin. The marks are the estimate and its interval.
 * @param {{centres: Point, heights: number[], marks: Maybe[], settling: Point[]}} data
 */
function distribution({ centres: [first, last], heights, marks, settling }) {
  const step = (last - first) / Math.max(1, heights.length - 1);
  const reach = [first, last, ...marks.flatMap((at) => at ?? [])].flatMap((at) => [at - step, at + step]);
  const [counts, errors] = [0, 1].map((part) => settling.map((point) => point[part]));
  const [least, most] = [Math.min(...errors), Math.max(...errors)];
  const ends = { min: least, max: most, interval: most - least, axisLabel: ticks({ formatter: (/** @type {number} */ at) => brief(at, 3) }) };
  return {
    grid: [{ left: 8, right: 14, top: 6, height: 92 }, { left: 64, right: 14, top: 136, height: 44 }],
    xAxis: [
      axis("x", "", { ...spanning(reach), splitNumber: 4 }),
      axis("x", "replicates", { gridIndex: 1, type: "log", min: Math.min(...counts), max: Math.max(...counts), nameGap: 20, nameTextStyle: { color: SOFT, fontSize: 11 }, axisTick: { show: false }, axisLabel: ticks({ formatter: Math.round, showMaxLabel: true }) }),
    ],
    yAxis: [{ show: false, max: "dataMax" }, axis("y", "", { gridIndex: 1, ...(most > least ? ends : { splitNumber: 1 }) })],
    series: [
      histogram(heights.map((height, k) => [first + k * step, height])),
      rules("xAxis", marks.slice(0, 1), INK, "solid"),
      rules("xAxis", marks.slice(1), RUST, "dashed"),
      { type: "line", xAxisIndex: 1, yAxisIndex: 1, data: settling, showSymbol: settling.length < 2, color: BLUE, lineStyle: { width: 1.5 } },
    ],
  };
}

/** @param {{outcome: string, line: Point[], kinks: Point[]}} data */
function budget({ outcome, line, kinks }) {
  return {
    grid: FRAME,
    xAxis: axis("x", outcome),
    yAxis: axis("y", "left for everything else"),
    series: [
      { type: "line", data: line, showSymbol: false, color: BLUE, lineStyle: { width: 2.5 } },
      { type: "scatter", z: 6, data: kinks, color: RUST, itemStyle: { opacity: 1 }, tooltip: tip((k) => `Kink at ${brief(kinks[k][0])}`) },
    ],
  };
}

/** @param {{outcome: string, observed: Point[], fitted: Point[], kinks: Point[]}} data */
function density({ outcome, observed, fitted, kinks }) {
  return {
    grid: FRAME,
    xAxis: axis("x", outcome),
    yAxis: axis("y", "density", { scale: false }),
    series: [
      histogram(observed),
      { type: "line", data: fitted, showSymbol: false, color: BLUE, lineStyle: { width: 2.5 } },
      rules("xAxis", kinks.map(([at]) => at), RUST, "dashed"),
    ],
  };
}

/**
 * A group is its place among the styles, its name, and its starts, each x, y and number.
 * @param {{axes: string[], groups: [number, string, number[][]][]}} data @param {number} width
 */
function starts({ axes, groups }, width) {
  const colors = [BLUE, "#e08a00", "#1b9e77", "#b5519c", "#56b4e9", GREY, "#b3261e"];
  const symbols = ["circle", "triangle", "rect", "diamond", "roundRect", "circle", "emptyCircle"];
  return {
    grid: { ...FRAME, bottom: width > NARROW ? 60 : 84 },
    legend: { bottom: 0, itemWidth: 11, itemHeight: 11 },
    xAxis: axis("x", axes[0]),
    yAxis: axis("y", axes[1]),
    series: groups.map(([style, name, data]) => ({
      type: "scatter", name, data, color: colors[style], symbol: symbols[style], symbolSize: 9,
      tooltip: tip((k) => `Start ${data[k][2]}: ${name}\n${axes[0]} ${brief(data[k][0])}\n${axes[1]} ${brief(data[k][1])}`),
    })),
  };
}

/** @typedef {{axes: string[], critical: number, estimate: Maybe[], ratios: Maybe[]}} Likelihood */

/** @param {Likelihood & {places: number[]}} data */
function profile({ axes, critical, estimate, ratios, places }) {
  const sorted = ratios.flatMap((ratio) => ratio ?? []).sort((a, b) => a - b);
  // Far points would squash the critical value against the axis, so they may run off the top.
  const top = Math.max(6, Math.min(sorted.at(-1) ?? 0, Math.max(30, sorted[4] ?? Infinity)));
  return {
    grid: FRAME,
    xAxis: axis("x", axes[0]),
    yAxis: axis("y", "likelihood ratio", { scale: false, max: Math.ceil(top / 2) * 2 }),
    series: [
      { type: "line", data: places.map((at, k) => [at, ratios[k]]), color: BLUE, symbolSize: places.length > 60 ? 2 : 5, tooltip: tip((k) => `${axes[0]} ${brief(places[k])}\nratio ${brief(ratios[k])}`) },
      rules("yAxis", [critical], RUST, "dashed"),
      rules("xAxis", estimate, INK, "solid"),
    ],
  };
}

/**
 * A side is its two ends and its number of cells. The ratios have the second side changing fastest.
 * @param {Likelihood & {sides: [number, number, number][]}} data @param {number} width
 */
function surface({ axes, critical, estimate, ratios, sides }, width) {
  const limits = [0, 2, critical, 10, 20, 50, 200, Infinity];
  const colors = ["#123f73", "#2a6cb3", "#7fb0dc", "#aecde9", "#d0e2f2", "#e6eff8", "#f3f1e8"];
  const names = colors.map((_, k) => (k === 6 ? "over 200" : `${brief(limits[k], 3)}–${brief(limits[k + 1], 3)}`));
  const [across, up] = sides.map((side) => side[2]);
  /** @param {number} side @param {number} k */
  const edge = (side, k) => sides[side][0] + ((sides[side][1] - sides[side][0]) * k) / sides[side][2];
  /** @param {number} i @param {number} j */
  const inside = (i, j) => i >= 0 && j >= 0 && i < across && j < up && (ratios[i * up + j] ?? Infinity) <= critical;
  const outline = [];
  /** @type {number[][][]} */
  const bands = colors.map(() => []);
  for (let i = 0; i <= across; i++) {
    for (let j = 0; j <= up; j++) {
      const [x, y, ratio] = [edge(0, i), edge(1, j), i < across && j < up ? ratios[i * up + j] : null];
      if (inside(i, j) !== inside(i - 1, j)) outline.push([x, y, x, edge(1, j + 1)]);
      if (inside(i, j) !== inside(i, j - 1)) outline.push([x, y, edge(0, i + 1), y]);
      if (ratio !== null) bands[limits.slice(1).findIndex((limit) => ratio <= limit)].push([x, y, edge(0, i + 1), edge(1, j + 1), ratio]);
    }
  }
  const fills = bands.map((cells, band) => ({
    ...boxes(cells.map((cell) => cell.slice(0, 4)), () => ({ fill: colors[band], stroke: colors[band], lineWidth: 0.6 })),
    name: names[band], color: colors[band], silent: false,
    tooltip: tip((k) => `${axes[0]} ${brief((cells[k][0] + cells[k][2]) / 2)}\n${axes[1]} ${brief((cells[k][1] + cells[k][3]) / 2)}\nratio ${brief(cells[k][4])}`),
  }));
  return {
    grid: { ...FRAME, bottom: width > NARROW ? 60 : 84 },
    legend: { bottom: 0, data: names, selectedMode: false, itemWidth: 14 },
    xAxis: axis("x", axes[0], spanning(sides[0].slice(0, 2))),
    yAxis: axis("y", axes[1], { ...spanning(sides[1].slice(0, 2)), splitLine: { show: false } }),
    series: [
      ...fills,
      { ...segments(outline, RUST, 2), z: 5 },
      { type: "scatter", z: 6, data: [estimate], symbol: "diamond", symbolSize: 13, silent: true, itemStyle: { color: "#fff", borderColor: INK, opacity: 1 } },
    ],
  };
}

/**
 * Each term has its points: a specification's place, the estimate and its interval. Each specification has the rows
 * that mark its choices.
 * @typedef {{ids: string[], points: [number, number, Maybe, Maybe][][], rows: string[], headings: number[], marks: number[][]}} Specifications
 * @param {Specifications} data @param {number} width @param {number} term
 */
function specifications({ ids, points, rows, headings, marks }, width, term) {
  const curve = [...points[term]].sort((a, b) => a[1] - b[1]);
  const left = Math.max(56, widthOf(rows, width * 0.33));
  const pitch = (width - left) / curve.length;
  const size = Math.max(2.5, Math.min(9, pitch));
  const covers = curve.map(([, , low, high]) => low !== null && high !== null && low <= 0 && high >= 0);
  /** @param {boolean} zero */
  const bars = (zero) => curve.flatMap(([, , low, high], k) => (low === null || high === null || covers[k] !== zero ? [] : [[k, low, k, high]]));
  /** @param {number} k */
  const describe = (k) => `${ids[curve[k][0]]}\n${brief(curve[k][1])}${curve[k][2] === null ? "" : `  [${brief(curve[k][2])}, ${brief(curve[k][3])}]`}`;
  const choices = curve.flatMap(([place], k) => marks[place].map((row) => [k, row]));
  const ranks = { type: "value", show: false, min: -0.5, max: curve.length - 0.5 };
  const labels = rows.map((_, row) => ({ value: row, textStyle: headings.includes(row) ? { fontWeight: "bold" } : { color: SOFT } }));
  const stripes = rows.map((_, row) => (headings.includes(row) ? "#fff" : row % 2 ? "#eef1f5" : "#f7f8fa"));
  return {
    grid: [{ left: left + 10, right: 8, top: 12, height: 240 }, { left: left + 10, right: 8, top: 266, bottom: 4 }],
    xAxis: [ranks, { ...ranks, gridIndex: 1 }],
    yAxis: [axis("y", ""), rowsOf(rows, left, { gridIndex: 1, data: labels, splitArea: { show: true, interval: 0, areaStyle: { color: stripes } } })],
    series: [
      rules("yAxis", [0], SOFT, "solid"),
      segments(bars(false), PALE, Math.min(4, Math.max(1, pitch / 2))),
      segments(bars(true), "#cdd2d9", Math.min(4, Math.max(1, pitch / 2))),
      { type: "scatter", z: 6, symbolSize: size, itemStyle: { opacity: 1 }, data: curve.map((point, k) => ({ value: [k, point[1]], itemStyle: { color: covers[k] ? SOFT : BLUE } })), tooltip: tip(describe) },
      { type: "scatter", xAxisIndex: 1, yAxisIndex: 1, progressive: 0, data: choices, color: INK, symbol: "rect", symbolSize: [Math.max(1, Math.min(9, pitch * 0.8)), 9], tooltip: tip((k) => describe(choices[k][0])) },
    ],
  };
}

/**
 * A dense chart has too many shapes for SVG. A chart with a menu gets the index of its choice.
 * @type {Record<string, {option(data: any, width: number, view: number): object, height(data: any, width: number): number, dense?(data: any): boolean}>}
 */
const KINDS = {
  intervals: { option: intervals, height: (/** @type {Intervals} */ data, /** @type {number} */ width) => 30 + (width > NARROW ? 24 : 44) * data.rows.length },
  distribution: { option: distribution, height: () => 216 },
  budget: { option: budget, height: () => 300 },
  density: { option: density, height: () => 300 },
  starts: { option: starts, height: () => 400 },
  profile: { option: profile, height: () => 320 },
  surface: { option: surface, height: () => 480, dense: (/** @type {Likelihood} */ data) => data.ratios.length > 1000 },
  specifications: {
    option: specifications,
    height: (/** @type {Specifications} */ data) => 270 + 19 * data.rows.length,
    dense: (/** @type {Specifications} */ data) => data.ids.length > 200,
  },
};
