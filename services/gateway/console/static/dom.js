// Building the page. Every string becomes a text node, so no one's text is ever markup.

export const byId = (id) => document.getElementById(id);

/** An element from "tag.class", optional attributes and listeners, and children. */
export function h(name, ...rest) {
  const [tag, ...classes] = name.split(".");
  const element = tag.startsWith("svg:")
    ? document.createElementNS("http://www.w3.org/2000/svg", tag.slice(4))
    : document.createElement(tag);
  element.classList.add(...classes.filter(Boolean));
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  for (const [key, value] of Object.entries(attributes)) {
    if (key === "style") Object.assign(element.style, value);
    else if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else element.setAttribute(key, value);
  }
  return fill(element, rest);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return element;
}

export const errorNotice = (error) => h("p.notice.error", { role: "alert" }, error.message);

export const number = (value, digits = 0) =>
  value.toLocaleString("en", { maximumFractionDigits: digits });

export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

export const milliseconds = (value) =>
  value === null ? "–" : `${number(value, +(value < 10))} ms`;

export const stageName = (stage) =>
  stage.replace("_", " ").replace(/^qplm|^./, (start) => start.toUpperCase());

export const isWebAddress = (address) => /^https?:\/\//i.test(address ?? "");

/** A link only if the address is http(s). */
export function linked(text, address) {
  return isWebAddress(address)
    ? h("a", { href: address, target: "_blank", rel: "noopener noreferrer" }, text)
    : text;
}
