// Small pieces that several views share.

import { languageName, otherLanguage, project } from "./api.js";
import { address, h } from "./dom.js";

export const number = (value) => value.toLocaleString("en");
export const counted = (count, noun, plural = `${noun}s`) =>
  `${number(count)} ${count === 1 ? noun : plural}`;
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

// The server's messages name a command's options. Here they are fields.
const FIELDS = { "--lang": "“Language”", "--encoding": "“Encoding”" };

/** A message whose `backticks` mark commands. */
export const prose = (text) =>
  text
    .replace(/--(?:lang|encoding)\b/g, (option) => FIELDS[option])
    .split("`")
    .map((part, n) => (n % 2 ? h("code", part) : part));

export function empty(title, text, ...more) {
  return h("div.empty", h("h2", title), h("p", prose(text)), more);
}

/** What a project without a lexicon has to do next; null once it has one. */
export function firstSteps() {
  if (project.edition) return null;
  const text = project.has_documents
    ? "The documents are stored. Have yakugo learn from them, with the button above."
    : "Give yakugo text in both languages: your documents, translation memories or news sites.";
  const link = !project.has_documents && h("a.button", { href: "/files" }, "Add files");
  return h("div.first-steps", empty("Nothing is learned yet", text, link));
}

/** `kind` holds classes, such as ".quiet". */
export const button = (text, onclick, kind = "") =>
  h(`button${kind}`, { type: "button", onclick }, text);

/** A view's heading, with the links to its sister views: {path: name}. */
export function tabbed(title, views) {
  const tab = ([href, text]) =>
    h("a", { href, "aria-current": href === location.pathname ? "page" : null }, text);
  return [h("h1", title), h("nav.tabs", { "aria-label": title }, Object.entries(views).map(tab))];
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

/** The choice of a file's language and encoding, for when they are guessed wrongly. */
export function readingOptions() {
  const names = project.languages.map((lang) => [lang, languageName(lang)]);
  const lang = select("lang", [["", "Find out"], ...names]);
  const encoding = select("encoding", [["", "Find out"], ...ENCODINGS]);
  const fields = h(
    "details.reading-options",
    h("summary", "If a file is misread"),
    h("div.row", field("Language", lang), field("Encoding", encoding)),
  );
  return [fields, () => ({ lang: lang.value, encoding: encoding.value })];
}

const ENCODINGS = [
  ["utf-8", "UTF-8"],
  ["utf-16", "UTF-16"],
  ["cp932", "Shift_JIS"],
  ["euc-jp", "EUC-JP"],
  ["cp1252", "Western European"],
];

/** Links to the pages before and after this one. */
export function pager(path, values, offset, size, total, [back, on] = ["Previous", "Next"]) {
  if (total <= size && !offset) return null;
  const link = (text, to) =>
    h("a.button", { href: address(path, { ...values, offset: to || null }) }, text);
  const place = `${number(Math.min(offset + 1, total))}–${number(Math.min(offset + size, total))}`;
  return h(
    "nav.pager",
    { "aria-label": "Pages" },
    offset > 0 && link(`← ${back}`, Math.max(offset - size, 0)),
    h("span.muted", `${place} of ${number(total)}`),
    offset + size < total && link(`${on} →`, offset + size),
  );
}

/** One line for what a step decided. */
export function described(decisions) {
  if (decisions.length > 2) {
    const groups = Object.entries(Object.groupBy(decisions, (one) => one.state));
    return groups.map(([state, some]) => `${state} ${number(some.length)}`).join(", ");
  }
  const pair = (one) => [one.source, one.target].filter(Boolean).join(" ⇄ ");
  return decisions.map((one) => `${one.state} ${pair(one)}`).join(", ");
}

/** What `save` says of a download. */
export const downloaded = ({ name, written, skipped, credit }, noun = "item") =>
  `${name}: ${counted(written, noun)}` +
  (skipped ? `; ${number(skipped)} left out, which the format cannot hold` : "") +
  (credit ? `. ${credit}` : "");

const WORK = {
  stored: "article",
  analysed: "analysed document",
  pairs: "pair",
  new_terms: "new term",
  changed: "changed answer",
  failed_sources: "unreachable source",
};

export const workDone = (run) =>
  Object.entries(WORK)
    .filter(([name]) => run.counts[name])
    .map(([name, noun]) => counted(run.counts[name], noun))
    .join(", ");

/** Messages that open on a click; null if there are none. */
export function folded(summary, messages) {
  if (!messages.length) return null;
  const lines = messages.map((text) => h("p.url", prose(text)));
  return h("details", h("summary", summary), lines);
}
