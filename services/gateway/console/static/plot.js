// One small line plot over time. A null is a gap in the line, never a zero.

import { h } from "./dom.js";

// The drawing is stretched to its box. Labels are HTML, so that they keep their size.
const HEIGHT = 100;

/**
 * `unmeasured` says which steps to shade, and `ticks` are [step, label].
 * The result's `point(step)` moves the cursor, and null takes it away.
 */
export function plot({ values, measure, unmeasured, ticks }) {
  const last = values.length - 1;
  const known = values.filter((value) => value !== null);
  const peak = known.length ? Math.max(...known) : null;
  const top = roundUp(Math.max(peak ?? 0, measure.leastTop));
  const at = (step) => `${step} ${(HEIGHT * (1 - values[step] / top)).toFixed(1)}`;
  const has = (step) => (values[step] ?? null) !== null;
  const path = (name, pieces) => h(`svg:path.${name}`, { d: pieces.filter(Boolean).join("") });
  const eachStep = (piece) => values.map((_, step) => piece(step));

  const [cursor, spot] = [path("cursor", []), path("point", [])];
  const drawing = h(
    "svg:svg",
    { viewBox: `0 0 ${last} ${HEIGHT}`, preserveAspectRatio: "none" },
    path("gaps", eachStep((step) => unmeasured[step] && band(step, last))),
    path("grid", [
      ...[0, HEIGHT / 2, HEIGHT].map((y) => `M0 ${y}H${last}`),
      ...ticks.map(([step]) => `M${step} ${HEIGHT}v6`),
    ]),
    path("line", eachStep((step) => has(step) && `${has(step - 1) ? "L" : "M"}${at(step)}`)),
    // A value with no neighbour has no line to be part of.
    path("dots", eachStep((n) => has(n) && !has(n - 1) && !has(n + 1) && `M${at(n)}h0`)),
    cursor,
    spot,
  );
  const time = ([step, label]) => h("span", { style: { left: `${(100 * step) / last}%` } }, label);
  const reading = h("span");
  const element = h(
    `div.plot.${measure.field}`,
    h("div.caption", h("span", `${measure.name}, ${measure.unit}`), reading),
    h("div.values", [top, top / 2, 0].map((value) => h("span", short(value)))),
    drawing,
    h("div.times", ticks.map(time)),
  );

  function point(step) {
    const isShown = step !== null;
    cursor.setAttribute("d", isShown ? `M${step} 0V${HEIGHT}` : "");
    spot.setAttribute("d", isShown && has(step) ? `M${at(step)}h0` : "");
    reading.classList.toggle("reading", isShown);
    if (isShown) reading.textContent = has(step) ? measure.say(values[step]) : "–";
    else reading.textContent = peak ? `peak ${measure.say(peak)}` : "";
  }
  return { element, point };
}

function band(step, last) {
  const [left, right] = [Math.max(step - 0.5, 0), Math.min(step + 0.5, last)];
  return `M${left} 0H${right}V${HEIGHT}H${left}z`;
}

const short = (value) => value.toLocaleString("en", value < 1e5 ? {} : { notation: "compact" });

/** To a round number whose half is round too. */
function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * [1, 2, 4, 6, 8, 10].find((factor) => factor * power >= value);
}
