// Elements are built from nodes and strings, never from markup, so crawled text stays text.

/** h("a.quiet", {href, onclick}, "text", [more]). Null and false are left out. */
export function h(name, ...rest) {
  return build(document.createElement.bind(document), name, rest);
}

export function svg(name, ...rest) {
  return build((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag), name, rest);
}

function build(create, name, rest) {
  const [tag, ...classes] = name.split(".");
  const element = create(tag);
  element.classList.add(...classes);
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else if (key.startsWith("aria-") && value != null) element.setAttribute(key, value);
    else if (value != null && value !== false)
      element.setAttribute(key, value === true ? "" : value);
  }
  return fill(element, rest);
}

export function fill(element, ...children) {
  const present = (child) => child != null && child !== false && child !== "";
  element.replaceChildren(...children.flat(Infinity).filter(present));
  return element;
}

/** A path with a query, without the empty values. */
export function address(path, values = {}) {
  const given = Object.entries(values).filter(([, v]) => v != null && v !== "" && v !== false);
  return given.length ? `${path}?${new URLSearchParams(given)}` : path;
}

/** Keep the view's state in the address bar, where it can be bookmarked. */
export function remember(values, { push = false } = {}) {
  const url = address(location.pathname, values);
  if (url === location.pathname + location.search) return;
  history[push ? "pushState" : "replaceState"](null, "", url);
}

export function setTitle(text) {
  document.title = text ? `${text} · yakugo` : "yakugo";
}

let toastTimer;

export function toast(message, { failed = false } = {}) {
  const box = fill(document.getElementById("toast"), message);
  box.className = failed ? "shown failed" : "shown";
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => box.classList.remove("shown"), failed ? 10000 : 6000);
}

/** Whether a key belongs to an input method. Safari ends the composition before its last key. */
export const composing = (event) => event.isComposing || event.keyCode === 229;

/** Call back when the text has changed, but not in the middle of a composition. */
export function onTyped(input, callback) {
  input.addEventListener("input", (event) => event.isComposing || callback());
  input.addEventListener("compositionend", () => callback());
}

/** Whether a key may act as a shortcut. */
export function isShortcut(event) {
  const typing = event.target.closest?.("input:not([type=checkbox]), textarea, select");
  return !(typing || event.ctrlKey || event.metaKey || event.altKey || composing(event));
}
