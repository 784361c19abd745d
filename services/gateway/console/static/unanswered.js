// The Unanswered page: what people asked in vain, grouped by meaning.

import { call } from "./api.js";
import { askAgain } from "./ask.js";
import * as collections from "./collections.js";
import { byId, counted, errorNotice, fill, h } from "./dom.js";

const DATE_AND_TIME = { dateStyle: "medium", timeStyle: "short" };

export async function enter(signal) {
  const page = fill(byId("unanswered"));
  if (!(await collections.refresh()) || signal.aborted) return;
  if (!collections.summary()) {
    const advice = [h("a", { href: "#documents" }, "Add some"), ", and then ask about them."];
    fill(page, h("div.card.empty", h("strong", "No documents yet"), advice));
    return;
  }
  fill(page, h("p.muted", "Grouping the questions…"));
  try {
    const found = await call(`collections/${collections.chosen()}/unanswered`, { signal });
    const none = h("li.empty", h("strong", "Nothing here yet"));
    fill(page, whatIsKept(found), h("ul.list", found.groups.length ? found.groups.map(row) : none));
  } catch (error) {
    if (!signal.aborted) fill(page, errorNotice(error));
  }
}

function whatIsKept({ kept_days: days, total, groups }) {
  const isCut = groups.reduce((sum, { count }) => sum + count, 0) < total;
  const shown = isCut ? `; the ${groups.length} largest groups are shown` : "";
  const count = total ? `${counted(total, "question")}, grouped by meaning${shown}. ` : "";
  if (days) {
    const kept = `Those with no answer are kept for ${days} day${days === 1 ? "" : "s"}`;
    return h("p.muted", `${count}${kept}, and those marked as not helpful are listed too.`);
  }
  return [
    count && h("p.muted", count),
    h(
      "p.notice",
      "Questions with no answer are not being kept, so only those marked as not helpful are here. ",
      "To keep them for 30 days, start Askline with ",
      h("code", "ASKLINE_KEEP_UNANSWERED_DAYS=30"),
      ".",
    ),
  ];
}

function row({ question, count, last_asked: lastAsked, others }) {
  const when = new Date(lastAsked).toLocaleString("en-GB", DATE_AND_TIME);
  const again = (text) => ({ "aria-label": `Ask again: ${text}`, onclick: () => askAgain(text) });
  const wordings = others.map((text) => h("li", h("button.plain", again(text), text)));
  return h(
    "li",
    h("span.badge", count.toLocaleString("en"), h("span.unseen", " asked")),
    h(
      "div",
      h("p.asked", question),
      h("small", "Last asked ", h("time", { datetime: lastAsked }, when)),
      others.length &&
        h("details", h("summary", counted(others.length, "other wording")), h("ul", wordings)),
    ),
    h("button", again(question), "Ask again"),
  );
}
