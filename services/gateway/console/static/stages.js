// The Stages page, from the gateway's own figures.

import { call } from "./api.js";
import { byId, errorNotice, fill, h, milliseconds, number, stageName } from "./dom.js";
import { showHistory } from "./history.js";
import { STAGES } from "./plans.js";

const EVERY_MS = 2000;
const HISTORY_EVERY_MS = 5000;
const COLUMNS = {
  Replicas: (stage) => number(stage.replicas),
  Backlog: (stage) => number(stage.backlog),
  "Jobs/s": (stage) => number(stage.per_second, 1),
  p50: (stage) => milliseconds(stage.p50_ms),
  p95: (stage) => milliseconds(stage.p95_ms),
  "Wait p95": (stage) => milliseconds(stage.wait_p95_ms),
  Busy: ({ utilisation }) => [
    `${number(100 * utilisation)}%`,
    h("span.load", h("i", { style: { width: `${100 * utilisation}%` } })),
  ],
};

export async function enter(signal) {
  let plottedAt = -Infinity;
  while (!signal.aborted) {
    try {
      show(await call(`stages?seconds=${byId("window").value}`, { signal }));
      if (performance.now() - plottedAt >= HISTORY_EVERY_MS) {
        showHistory(await call("stages/history", { signal }));
        plottedAt = performance.now();
      }
      fill(byId("trouble"));
    } catch (error) {
      if (signal.aborted) return;
      fill(byId("trouble"), errorNotice(error));
      if (error.status === 401) return;
    }
    await new Promise((resolve) => setTimeout(resolve, EVERY_MS));
  }
}

function show(seen) {
  const totals = {
    "Questions a second": number(seen.questions_per_second, 1),
    "In flight": number(seen.in_flight),
    "Waiting in batches": number(seen.batch_backlog),
    "Failed jobs kept": number(seen.failed_jobs),
  };
  fill(
    byId("totals"),
    Object.entries(totals).map(([name, value]) =>
      h("div.card", h("strong", value), h("span.muted", name)),
    ),
  );

  const rows = Object.entries(seen.stages).map(([name, stage]) =>
    h(
      `tr.${name === seen.bottleneck ? "bottleneck" : ""}`,
      h(
        "th",
        { scope: "row" },
        stageName(name),
        !stage.consuming && h("span.badge.bad", "down"),
        name === seen.bottleneck && h("span.badge.warn", "bottleneck"),
      ),
      Object.entries(COLUMNS).map(([label, cell]) => h("td", { "data-label": label }, cell(stage))),
    ),
  );
  const headings = ["Stage", ...Object.keys(COLUMNS)].map((label) =>
    h("th", { scope: "col" }, label),
  );
  const parts = [h("thead", h("tr", headings)), h("tbody", rows)];
  fill(
    byId("stage-table"),
    h("div.card", h("table", { "aria-label": "Current values" }, parts)),
    h("p.muted", advice(seen)),
  );
}

function advice({ bottleneck, stages }) {
  const stage = stages[bottleneck];
  if (!stage) {
    return STAGES.some((name) => stages[name].utilisation)
      ? "No bottleneck: every stage has room to spare."
      : "No bottleneck: no stage had work in this period.";
  }
  if (!stage.consuming) return `${stageName(bottleneck)} has work and no worker. See its log.`;
  return [
    "To widen the bottleneck: ",
    h("code", `askline scale ${bottleneck}=${stage.replicas + 1}`),
  ];
}
