// A job's way through the stages: lit as it moves, and a waterfall once it has ended.

import { h, milliseconds, number, stageName } from "./dom.js";
import { STAGES } from "./plans.js";

/** A stage has a bar for each of its turns: a job that goes to the web takes several. */
export function journeyCard(turns, current, hasEnded) {
  let total = 0;
  const timed = turns.map((turn) => ({
    ...turn,
    from: (total += turn.wait + turn.run) - turn.wait - turn.run,
  }));
  const bar = (kind, from, length) =>
    h(`i.${kind}`, {
      style: { left: `${(100 * from) / total}%`, width: `${(100 * length) / total}%` },
    });

  const rows = STAGES.map((stage) => {
    const own = timed.filter((turn) => turn.stage === stage);
    const [wait, run] = ["wait", "run"].map((phase) =>
      own.reduce((sum, turn) => sum + turn[phase], 0),
    );
    const state = stage === current ? "active" : own.length ? "done" : "";
    const times = `${number(wait, +(wait < 10))} + ${milliseconds(run)}`;
    const said = { active: "working…", done: times }[state];
    return h(
      `li.${state}`,
      h("span", stageName(stage)),
      h(
        "span.track",
        hasEnded &&
          own.map((t) => [bar("wait", t.from, t.wait), bar("run", t.from + t.wait, t.run)]),
      ),
      h("span.time", said ?? (hasEnded && "not needed")),
    );
  });
  return h(
    "section.card",
    h(
      "div.row",
      h("h2", hasEnded ? `${milliseconds(total)} through the stages` : "On its way"),
      hasEnded && h("span.legend", h("i.wait"), "wait", h("i.run"), "run"),
    ),
    h("ol.steps", rows),
  );
}
