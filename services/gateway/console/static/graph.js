// The triples that the answer's passage shares with the question: heads left, answers right.

import { h } from "./dom.js";

const [WIDTH, NODE, ROW, MAX_EDGES] = [420, 124, 46, 10];

export function relationsCard(explanation, answer) {
  const { document_id: id, start, end } = answer.evidence[0];
  const passage = explanation.passages.find(
    (p) => p.document_id === id && p.start <= start && start < p.end,
  );
  const triples = new Map();
  for (const triple of passage?.matched_triples ?? []) {
    const [from, to] = triple.answer_span;
    const isAnswer = from < end && start < to;
    if (isAnswer || !triples.has(describe(triple)))
      triples.set(describe(triple), { ...triple, isAnswer });
  }
  const edges = [...triples.values()].sort((a, b) => b.isAnswer - a.isAnswer).slice(0, MAX_EDGES);
  const asked = explanation.question_triples.map((t) =>
    describe(t.open ? { ...t, answer: "?" } : t),
  );
  return h(
    "section.card",
    { tabindex: -1 },
    h("h2", "Matched relations"),
    edges.length ? graph(edges) : h("p", "None: the passage was found by its words alone."),
    asked.length && h("p.source", `The question has: ${asked.join("; ")}`),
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
        "svg:g",
        h("svg:path", {
          d: `M${NODE} ${middle}C${NODE + 60} ${middle} ${NODE + 50} ${y} ${NODE + 110} ${y}H${end}m-7 -4l7 4l-7 4`,
        }),
        h("svg:text.label", { x: end - 40, y: y - 7 }, edge.label),
        node(edge.answer, end, y, edge.isAnswer),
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
    `svg:g.${isAnswer ? "answer" : ""}`,
    h("svg:rect", { x, y: y - 16, width: NODE, height: 32, rx: 16 }),
    h(
      "svg:text",
      { x: x + NODE / 2, y: y + 5 },
      letters.length > 13 ? `${letters.slice(0, 12).join("")}…` : word,
    ),
  );
}
