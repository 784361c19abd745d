// A passage's blocks as elements: headings, paragraphs, lists, terms, tables and code.

import { h } from "./dom.js";
import { fields, table } from "./tables.js";

export const content = (block) => block.inner ?? [block.start, block.end];

/** `source` is the excerpt in which the blocks' offsets count. */
export function blockElements(source, blocks) {
  if (!blocks.length) return [h("p", source.prose(0, source.length))];
  const rest = [...blocks];
  const take = (belongs) => {
    const end = rest.findIndex((block) => !belongs(block));
    return rest.splice(0, end < 0 ? rest.length : end);
  };
  const prose = (tag, block) => h(tag, source.prose(...content(block)));
  const elements = [];
  while (rest.length) {
    const { kind, level, cells } = rest[0];
    const isAlike = (block) => block.kind === kind && block.level === level;
    if (kind === "term") {
      const terms = take(isAlike).map((term) => prose("dt", term));
      const under = take((block) => block.kind !== "heading" && block.level > level);
      elements.push(h("dl", terms, under.length && h("dd", blockElements(source, under))));
    } else if (kind === "item") {
      const isStep = (block) => isAlike(block) || (block.kind === "code" && block.level === level);
      elements.push(lists(source, take(isStep)));
    } else if (cells.length) {
      const run = take((block) => isAlike(block) && block.cells.length);
      elements.push(kind === "row" ? table(source, run) : fields(source, run));
    } else if (kind === "code") {
      elements.push(code(source, rest.shift()));
    } else {
      // The card's own title is an h2.
      const tag = kind === "heading" ? `h${Math.min(Math.max(level, 1) + 2, 6)}` : "p";
      elements.push(prose(tag, rest.shift()));
    }
  }
  return elements;
}

/** Items, nested by the column of their markers. Code belongs to the item before it. */
function lists(source, blocks) {
  const outermost = [];
  let open = [];
  for (const block of blocks) {
    if (block.kind === "code") {
      open.at(-1).list.lastChild.append(code(source, block));
      continue;
    }
    const marker = source.text(block.start, content(block)[0]).trim();
    const line = source.text(0, content(block)[0]).split("\n").at(-1);
    const column = line.length - line.trimStart().length;
    const { type, value } = numbering(marker);
    open = open.filter((o) => o.column < column || (o.column === column && o.type === type));
    if (open.at(-1)?.column !== column) {
      const list = type ? h("ol", { type }) : h("ul");
      if (open.length) open.at(-1).list.lastChild.append(list);
      else outermost.push(list);
      open.push({ column, type, list });
    }
    const { list, last = -1 } = open.at(-1);
    // Markdown lets every step be "1.", and a browser then counts them as it does.
    const isOwn = type && value > last;
    open.at(-1).last = value;
    list.append(h("li", isOwn ? { value } : {}, source.prose(...content(block))));
  }
  return outermost;
}

function numbering(marker) {
  const [, digits, letter] = marker.match(/^\(?(?:(\d+)|([a-z]))[.)]$/i) ?? [];
  if (digits) return { type: "1", value: Number(digits) };
  if (letter) return { type: letter < "a" ? "A" : "a", value: parseInt(letter, 36) - 9 };
  return {};
}

/** Without the indentation that all its lines share, such as that of the step above. */
function code(source, block) {
  const [start, end] = content(block);
  const lead = source.text(0, start).split("\n").at(-1);
  let at = lead.trim() ? start : start - lead.length;
  const lines = source
    .text(at, end)
    .trimEnd()
    .split("\n")
    .map((line) => {
      const from = at;
      at += [...line].length + 1;
      return { from, to: at - 1, indent: line.search(/\S/) };
    });
  const shared = Math.min(...lines.map((line) => line.indent).filter((indent) => indent >= 0));
  const shown = lines.map(({ from, to }, n) => [n && "\n", source.code(from + shared, to)]);
  return h("pre", { tabindex: 0 }, h("code", shown));
}
