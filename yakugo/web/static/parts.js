// Small pieces that several views share.

import { languageName, otherLanguage, project } from "./api.js";
import { address, h } from "./dom.js";

export const number = (value) => value.toLocaleString("en");
export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
export const time = (stamp) => new Date(stamp).toLocaleString("sv").slice(0, 16); // year first
export const dotted = (...facts) =>
  facts.filter(Boolean).flatMap((one, n) => (n ? [" · ", one] : [one]));

/** Rounding never makes a score look impossible or certain. */
export function percent(score) {
  if (score > 0 && score < 0.005) return "<1%";
  return `${Math.min(Math.round(score * 100), score < 1 ? 99 : 100)}%`;
}

/** The class that gives a language its colour, the same in every view. */
export const hue = (lang) => (lang === project.languages[0] ? "first" : "second");

/** A message whose `backticks` mark commands. */
export const prose = (text) => text.split("`").map((part, n) => (n % 2 ? h("code", part) : part));

export function empty(title, text, ...more) {
  return h("div.empty", h("h2", title), h("p", prose(text)), more);
}

/** What a project without a lexicon has to do next; null once it has one. */
export function firstSteps() {
  if (project.edition) return null;
  const lang = project.languages[0];
  const adding = [`yakugo source add URL --lang ${lang}`, "yakugo import FILE"];
  const commands = [...(project.has_documents ? [] : adding), "yakugo update"];
  const text = project.has_documents
    ? "The documents are stored. Learn from them, then open this page again:"
    : "Add news sites or your own documents in both languages, then learn from them:";
  return empty("Nothing is learned yet", text, h("pre", commands.join("\n")));
}

export function meter(score) {
  const bar = h("span");
  bar.style.width = `${Math.max(0, Math.min(score, 1)) * 100}%`;
  return h("span.meter", { "aria-hidden": true }, bar);
}

export function confidence(score) {
  const level = score >= 0.9 ? "high" : score >= project.good_score ? "fair" : "low";
  return h(`span.confidence.${level}`, { title: "Confidence" }, meter(score), percent(score));
}

export const badge = (text, tone = "plain") => h(`span.badge.${tone}`, text);

export const termLink = (term, lang) =>
  h("a", { href: address("/", { q: term, lang }), lang }, term);

/** A link to a crawled page; null unless its address is http or https. */
export function outsideLink(url) {
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) return null;
  const host = new URL(url).hostname.replace(/^www\./, "");
  return h(
    "a",
    { href: url, title: url, target: "_blank", rel: "noopener noreferrer" },
    `${host} ↗`,
  );
}

/** `text` with sorted [start, end] ranges marked. They count code points, as the server does. */
export function marked(text, ranges, mark = (part) => h("mark", part)) {
  const points = Array.from(text);
  const nodes = [];
  let at = 0;
  ranges.forEach(([start, end], n) => {
    if (start < at || end <= start) return;
    nodes.push(points.slice(at, start).join(""), mark(points.slice(start, end).join(""), n));
    at = end;
  });
  return [...nodes, points.slice(at).join("")];
}

/** Cells of the columns named in `numeric` are set to the right. */
export function table(label, headings, rows, numeric = []) {
  const kind = (n) => (numeric.includes(headings[n]) ? ".numeric" : "");
  const head = h(
    "tr",
    headings.map((text, n) => h(`th${kind(n)}`, { scope: "col" }, text)),
  );
  const body = rows.map((row) =>
    h(
      "tr",
      row.map((cell, n) => h(`td${kind(n)}`, cell)),
    ),
  );
  const region = { role: "region", "aria-label": label, tabindex: 0 };
  return h("div.scrolling", region, h("table", h("thead", head), h("tbody", body)));
}

export function select(name, options, chosen) {
  const option = ([value, text]) => h("option", { value, selected: value === chosen }, text);
  return h("select", { name }, options.map(option));
}

export const field = (label, control) => h("label.field", h("span", label), control);

export const directions = () =>
  project.languages.map((lang) => [
    lang,
    `${languageName(lang)} → ${languageName(otherLanguage(lang))}`,
  ]);

export function pager(path, values, offset, size, total) {
  if (total <= size && !offset) return null;
  const link = (text, to) =>
    h("a.button", { href: address(path, { ...values, offset: to || null }) }, text);
  const place = `${number(Math.min(offset + 1, total))}–${number(Math.min(offset + size, total))}`;
  return h(
    "nav.pager",
    { "aria-label": "Pages" },
    offset > 0 && link("← Newer", Math.max(offset - size, 0)),
    h("span.muted", `${place} of ${number(total)}`),
    offset + size < total && link("Older →", offset + size),
  );
}

/** One line for what an accept, reject or correction decided. */
export const described = (decisions) =>
  decisions.map((one) => `${one.state} ${one.source} ⇄ ${one.target}`).join(", ");
