// The Stages page's plots: three for each stage, with one cursor through them all.

import { byId, counted, fill, h, milliseconds, number, stageName } from "./dom.js";
import { plot } from "./plot.js";

// An axis reaches `leastTop` at least, so that an idle stage's noise does not fill its plot.
const MEASURES = [
  {
    field: "per_second",
    name: "Throughput",
    leastTop: 1,
    unit: "jobs/s",
    say: (value) => `${number(value, value < 1 ? 2 : 1)}/s`,
  },
  { field: "p95_ms", name: "p95 run time", leastTop: 10, unit: "ms", say: milliseconds },
  { field: "backlog", name: "Backlog", leastTop: 2, unit: "jobs", say: number },
];
const KEY_STEPS = { ArrowLeft: -1, ArrowRight: 1, PageDown: -20, PageUp: 20 };

// Rows outlive a redrawing, so that the keyboard's focus stays where it is.
const rows = new Map();
let history = null;
let shown = { start: 0, count: 0 };
// In Unix time, so that it stays on its step as the plots move on.
let cursor = null;

const timeOf = (step) => shown.start + step * history.step_seconds;
const clamped = (step) => Math.min(Math.max(step, 0), shown.count - 1);
const cursorStep = () =>
  cursor === null ? null : clamped((cursor - shown.start) / history.step_seconds);
const clock = (time, timeStyle) => new Date(1000 * time).toLocaleTimeString("en-GB", { timeStyle });

export function showHistory(latest) {
  history = latest;
  const all = Object.values(history.stages)[0].backlog.length;
  const count = Math.min(all, byId("span").value / history.step_seconds);
  shown = { start: history.start + (all - count) * history.step_seconds, count };
  const ticks = timeTicks();
  for (const [name, stage] of Object.entries(history.stages)) {
    if (!rows.has(name)) rows.set(name, addRow(name));
    const row = rows.get(name);
    row.series = MEASURES.map(({ field }) => stage[field].slice(-count));
    row.unmeasured = stage.backlog.slice(-count).map((value) => value === null);
    // The last step may be too young to have figures, which is no gap.
    const unmeasured = row.unmeasured.map((is, n, each) => is && (n < count - 1 || each[n - 1]));
    row.plots = MEASURES.map((measure, n) =>
      plot({ values: row.series[n], measure, unmeasured, ticks }),
    );
    fill(row.slider, row.plots.map(({ element }) => element));
  }
  moveCursor(cursorStep());
}

/** Round times of day, at most four. */
function timeTicks() {
  const every = shown.count * history.step_seconds > 600 ? 900 : 180;
  const steps = [...Array(shown.count).keys()].filter((step) => timeOf(step) % every === 0);
  return steps.map((step) => [step, clock(timeOf(step), "short")]);
}

/** To a screen reader, a stage's plots are a slider over time that says the values. */
function addRow(name) {
  const when = h("span.when");
  const slider = h("div.plots", {
    role: "slider",
    tabindex: 0,
    "aria-label": `${stageName(name)} over time`,
    "aria-valuemin": 0,
    onpointerdown: followPointer,
    onpointermove: followPointer,
    // A finger leaves as soon as it lifts, and its owner has yet to read the values.
    onpointerleave: ({ pointerType }) => pointerType !== "touch" && moveCursor(null),
    onfocus: () => moveCursor(cursorStep() ?? newestStep(rows.get(name))),
    onblur: () => slider.matches(":hover") || moveCursor(null),
    onkeydown: followKey,
  });
  byId("history").append(h("section", h("div.headline", h("h3", stageName(name)), when), slider));
  return { slider, when };
}

const newestStep = ({ unmeasured }) => shown.count - (unmeasured.at(-1) ? 2 : 1);

function followPointer({ target, clientX }) {
  const box = target.closest(".plot")?.querySelector("svg").getBoundingClientRect();
  if (box) moveCursor(Math.round(((clientX - box.left) / box.width) * (shown.count - 1)));
}

function followKey(event) {
  const by = { ...KEY_STEPS, Home: -Infinity, End: Infinity }[event.key];
  if (!by || event.altKey) return;
  event.preventDefault();
  moveCursor((cursorStep() ?? shown.count - 1) + by);
}

function moveCursor(to) {
  cursor = to === null ? null : timeOf(clamped(to));
  const step = cursorStep();
  for (const row of rows.values()) {
    const read = step ?? newestStep(row);
    const time = clock(timeOf(read), "medium");
    const gap = row.unmeasured[read] ? ", not measured" : "";
    for (const { point } of row.plots) point(step);
    row.when.textContent = step === null ? "" : time + gap;
    row.slider.ariaValueMax = shown.count - 1;
    row.slider.ariaValueNow = read;
    row.slider.ariaValueText = time + (gap || spoken(row.series.map((values) => values[read])));
  }
}

function spoken([perSecond, p95, backlog]) {
  const time = p95 === null ? "" : `, p95 ${milliseconds(p95)}`;
  return `, ${number(perSecond, 2)} jobs a second${time}, ${counted(backlog, "job")} waiting`;
}

byId("span").addEventListener("change", () => history && showHistory(history));
byId("measure").addEventListener("change", ({ target }) => {
  byId("history").dataset.measure = target.value;
});
