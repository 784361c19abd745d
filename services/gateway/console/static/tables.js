// Rows and fields, whose cells are [start, end, heading].

import { h } from "./dom.js";

export function table(source, rows) {
  const [first, second] = rows;
  const isHeadings = (cell, n) => source.text(cell[0], cell[1]) === second.cells[n]?.[2];
  const body = (second && first.cells.every(isHeadings) ? rows.slice(1) : rows).map(byColumn);
  // A row may lack its empty cells, so the fullest rows set the order of the columns.
  const fullest = [...body].sort((a, b) => b.size - a.size);
  const columns = [...new Map(fullest.flatMap((row) => [...row]))];
  const headings = columns.map(([, cell]) => cell[2]);
  const value = (cell) => h("td", cell && source.prose(cell[0], cell[1]));
  const head = headings.map((heading) => h("th", { scope: "col" }, heading));
  const lines = body.map((row) => columns.map(([key]) => value(row.get(key))));
  return h(
    "div.scrolls",
    { tabindex: 0 },
    h(
      "table",
      headings.some(Boolean) && h("thead", h("tr", head)),
      h(
        "tbody",
        lines.map((cells) => h("tr", cells)),
      ),
    ),
  );
}

/** Two columns may have the same heading, or none, so a key counts the repeats. */
function byColumn({ cells }) {
  const repeats = (heading, n) => cells.slice(0, n).filter((cell) => cell[2] === heading).length;
  return new Map(cells.map((cell, n) => [`${repeats(cell[2], n)} ${cell[2]}`, cell]));
}

export function fields(source, blocks) {
  const pair = ([start, end, label]) => [h("dt", label), h("dd", source.prose(start, end))];
  return h("dl.labelled", blocks.flatMap((block) => block.cells).map(pair));
}
