// Where a quote comes from, and how sure the answer is.

import { h, isWebAddress, linked } from "./dom.js";

export function confidence(answer) {
  const badge = answer.confidence < 0.5 ? "span.badge.warn" : "span.badge";
  return h(badge, `${Math.round(100 * answer.confidence)}% confidence`);
}

/** The headings above a quote. The last one links to its place in the source. */
export function breadcrumb({ section, url }) {
  const last = section.length - 1;
  const crumbs = section.map((name, n) => h("li", n === last ? linked(name, url) : name));
  return crumbs.length && h("ol.crumbs", { "aria-label": "Section" }, crumbs);
}

export const pageName = (id, page) => `${/\.(pptx|pptm|ppsx|odp)$/i.test(id) ? "slide" : "page"} ${page}`;

export const citation = (evidence) => h("p.source", describe(evidence, evidence.title));

/** A source in a numbered list, where a breadcrumb has no line of its own. */
export function listedSource(evidence) {
  const { title, section } = evidence;
  const path = section.includes(title) ? section : [title, ...section];
  return h("li.source", describe(evidence, path.filter(Boolean).join(" › ")));
}

function describe({ document_id: id, url, page, start, end }, title) {
  // A file with no address of its own has "its-id#anchor", which no browser can follow.
  const place = url?.includes("#") && !isWebAddress(url) ? url : id;
  const facts = [
    title && place !== title && place,
    page && pageName(id, page),
    end && h("span.offsets", `characters ${start}–${end}`),
  ];
  return [
    h("strong", linked(title || place, url)),
    facts.filter(Boolean).map((fact) => [" · ", fact]),
  ];
}
