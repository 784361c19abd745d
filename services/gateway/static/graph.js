// The question's triples beside those that the answer's passage has: heads left, answers right.

import { h } from "./dom.js";

const [WIDTH, NODE, ROW, MAX_EDGES] = [480, 136, 48, 10];

export function relationsCard(explanation, answer) {
  const { document_id: id, start } = answer.evidence[0];
  const passage = explanation.passages.find(
    (p) => p.document_id === id && p.start <= start && start < p.end,
  );
  const found = (passage?.matched_triples ?? []).map((triple) => {
    const [from, to] = triple.answer_span;
    return { ...triple, matched: true, open: from < answer.evidence[0].end && start < to };
  });
  const isFound = (asked) =>
    found.some(
      (t) => same(t.head, asked.head) && (asked.open ? t.open : same(t.answer, asked.answer)),
    );
  const missing = explanation.question_triples.filter((asked) => !isFound(asked));
  const edges = [...new Map([...found, ...missing].map((t) => [describe(t), t])).values()].slice(
    0,
    MAX_EDGES,
  );
  const caption = found.length
    ? "Solid lines are relations that the passage shares with the question; dashed ones, only the question has."
    : "The passage was found by its words alone: it shares no relation with the question.";
  return h(
    "section.card",
    { tabindex: -1 },
    h("h2", "Matched relations"),
    edges.length && graph(edges),
    h("p.source", caption),
  );
}

const same = (one, other) => one.toLowerCase() === other.toLowerCase();
const describe = ({ label, head, answer }) => `${label}(${head}) → ${answer}`;

function graph(edges) {
  const heads = [...new Set(edges.map(({ head }) => head.toLowerCase()))];
  const rowsOf = (head) => edges.filter((edge) => same(edge.head, head));
  const ordered = heads.flatMap(rowsOf);
  const depth = (edge) => ROW * (ordered.indexOf(edge) + 0.6);
  const groups = heads.map(rowsOf).map((own) => {
    const middle = (depth(own[0]) + depth(own.at(-1))) / 2;
    const lines = own.map((edge) => {
      const [y, end] = [depth(edge), WIDTH - NODE];
      return h(
        `svg:g.${edge.matched ? "matched" : ""}`,
        h("svg:path", {
          d: `M${NODE} ${middle}C${NODE + 60} ${middle} ${NODE + 50} ${y} ${NODE + 110} ${y}H${end}m-7 -4l7 4l-7 4`,
        }),
        h("svg:text.label", { x: end - 52, y: y - 7 }, edge.label),
        node(edge.open && !edge.matched ? "?" : edge.answer, end, y, edge.open),
      );
    });
    return [lines, node(own[0].head, 0, middle)];
  });
  const frame = { viewBox: `-1 0 ${WIDTH + 2} ${ROW * edges.length + 4}`, role: "img" };
  return h("svg:svg.graph", { ...frame, "aria-label": edges.map(describe).join("; ") }, groups);
}

function node(word, x, y, isAnswer) {
  const letters = [...word];
  return h(
    `svg:g.${isAnswer ? "open" : ""}`,
    h("svg:rect", { x, y: y - 16, width: NODE, height: 32, rx: 16 }),
    h(
      "svg:text",
      { x: x + NODE / 2, y: y + 5 },
      letters.length > 15 ? `${letters.slice(0, 14).join("")}…` : word,
    ),
  );
}
