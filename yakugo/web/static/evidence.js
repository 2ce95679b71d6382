// A term's candidates, and what speaks for one of them.

import { get, languageName, project } from "./api.js";
import { chart } from "./chart.js";
import { address, composing, fill, h } from "./dom.js";
import {
  badge,
  confidence,
  counted,
  dotted,
  hue,
  marked,
  meter,
  number,
  outsideLink,
} from "./parts.js";

const CONTEXT = 250; // code points on each side of a term, by which its sentence is found again

const UNLINKED =
  "Each sentence shows its own term in use. They are not known to translate each other.";

export const SIGNALS = {
  articles: "The two occur in the same pairs of articles.",
  sentences: "They occur in sentences that say the same thing.",
  alignment: "Their words line up inside those sentences.",
  dictionary: "A dictionary explains their words.",
  sound: "They sound alike.",
  brackets: "One stands in brackets after the other.",
  boundaries: "The candidate is a whole phrase.",
  competition: "No other term has a better claim to the candidate.",
  context: "They keep the same company in unpaired text.",
  templates: "They fill the same grammatical slots.",
  spelling: "They are spelt alike.",
  composition: "The term's parts translate into the candidate.",
  parallel: "They occur in the same aligned segments.",
  frequency: "They are about equally common.",
  web_hits: "They have about as many hits on the web.",
  web_contexts: "They keep the same company on the web.",
  web_parts: "The term's parts explain the candidate's words.",
  web_boundaries: "On the web, the candidate stands as a whole phrase.",
  web_brackets: "A web page has one in brackets after the other.",
  web_link: "A wiki links the term's page to the candidate's.",
};

const FOUND_BY = {
  link: "a wiki's link between its languages",
  brackets: "a gloss in brackets",
  parts: "searching for its parts",
};

export function headword(answer, ...facts) {
  const direction = `${languageName(answer.lang)} → ${languageName(answer.target_lang)}`;
  return h(
    "header.headword",
    h("h2", { lang: answer.lang }, answer.term),
    h("p.muted", dotted(direction, ...facts)),
  );
}

/** A dictionary entry never scores below the good score, which then says nothing of the text. */
const isFloor = (one) => one.in_dictionary && one.score === project.good_score;

export function candidates(answer, chosen, choose, { numbered = false } = {}) {
  const rows = answer.translations.map((one, n) =>
    h(
      "li",
      h(
        "button.candidate",
        { type: "button", "aria-pressed": n === chosen, onclick: () => choose(n) },
        numbered && h("kbd", String(n + 1)),
        h("span.target", { lang: answer.target_lang }, one.target),
        h(
          "span.badges",
          one.origin === "binding"
            ? badge("binding", "first")
            : one.state === "accepted" && badge("accepted", "good"),
          one.in_dictionary && one.origin !== "binding" && badge("dictionary"),
          one.origin === "person" && badge("typed in"),
          one.origin === "web" && badge("from the web"),
        ),
        !isFloor(one) && one.origin !== "binding" && confidence(one.score),
      ),
    ),
  );
  return h("ol.candidates", { "aria-label": "Candidates" }, rows);
}

/** A box for a translation of one's own. */
export function correction(lang, value, save, cancel) {
  const input = h("input", {
    lang,
    value,
    required: true,
    maxlength: 300,
    "aria-label": "The right translation",
  });
  const form = h(
    "form.row.correction",
    {
      onsubmit(event) {
        event.preventDefault();
        if (input.value.trim()) save(input.value.trim());
      },
      onkeydown: (event) => event.key === "Escape" && !composing(event) && cancel(),
    },
    input,
    h("button.primary", "Save"),
    h("button", { type: "button", onclick: cancel }, "Cancel"),
  );
  queueMicrotask(() => {
    input.focus();
    input.select();
  });
  return form;
}

export function sentences(answer, one) {
  const share = one.share ? `, ${Math.round(100 * one.share)}% of the term's` : "";
  const pairs = one.together > 0 && `together in ${counted(one.together, "pair")} of texts${share}`;
  const missing =
    one.origin === "dictionary"
      ? "This comes from a dictionary, with no evidence from the project's text."
      : "The project has no sentences for this translation.";
  if (one.origin === "web") return [web(answer, one.web)];
  return [
    section(
      "In the text",
      pairs,
      one.examples.length ? examples(answer, one.examples) : h("p.muted", missing),
    ),
    one.web && web(answer, one.web),
  ];
}

export function reasons(answer, one) {
  const signals = Object.entries(one.signals).map(([name, value]) =>
    h(
      "li",
      { title: SIGNALS[name] },
      h("span", name.replaceAll("_", " ")),
      meter(value),
      h("span.value", value.toFixed(2)),
    ),
  );
  const chains = one.derivation.map((chain) => h("li", chain.join(" → ")));
  return [
    one.variants.length > 0 &&
      section("Also written", null, h("p", { lang: answer.target_lang }, dotted(...one.variants))),
    chains.length > 0 && section("Built from its parts", null, h("ul.derivation", chains)),
    signals.length > 0 && section("What each signal said", null, h("ul.signals", signals)),
  ];
}

/** Fills itself when the counts arrive, and stays out of the way if there are none. */
export function useOverTime(answer, one, signal) {
  const box = h("div.usage");
  const asked = [[answer.term, answer.lang], ...(one ? [[one.target, answer.target_lang]] : [])];
  Promise.all(asked.map(([q, lang]) => get("usage", { q, lang }, signal))).then((found) => {
    const { unit, periods } = found[0];
    const series = found.map((use, n) => ({
      name: asked[n][0],
      lang: use.lang,
      hue: hue(use.lang),
      values: use.articles,
      of: use.all_articles,
      total: use.articles.reduce((sum, count) => sum + count, use.undated),
      undated: use.undated,
    }));
    if (!series.some((row) => row.total)) return fill(box);
    if (!series.some((row) => row.total > row.undated)) {
      const counts = series.map((row) => `${row.name} is in ${counted(row.total, "document")}`);
      return fill(
        box,
        section(
          "Use over time",
          null,
          h("p.muted", `There are no dates to chart. ${counts.join("; ")}.`),
        ),
      );
    }
    for (const row of series) {
      row.summary =
        counted(row.total, "article") + (row.undated ? `, ${number(row.undated)} undated` : "");
    }
    fill(box, section("Use over time", `articles a ${unit}`, chart(unit, periods, series)));
  });
  return box;
}

export const section = (title, note, ...content) =>
  h("section.part", h("h3", title, note && h("span.note", note)), content);

function web(answer, found) {
  const hits = ({ count, exact }) =>
    count === null ? "unknown" : `${exact ? "" : "about "}${number(count)}`;
  const facts = dotted(
    found.found_by.length > 0 &&
      `found by ${found.found_by.map((way) => FOUND_BY[way]).join(" and by ")}`,
    `hits: ${hits(found.source_hits)} for the term, ${hits(found.target_hits)} for the translation`,
    found.similarity !== null && `similarity of contexts ${found.similarity.toFixed(2)}`,
  );
  return section("On the web", null, h("p.muted", facts), examples(answer, found.examples, false));
}

export function examples(answer, found, stored = true) {
  return found.map(({ source, target, linked }) =>
    h(
      "div.sides.example",
      source && target && !linked && h("p.unlinked", badge("not linked", "warning"), " ", UNLINKED),
      source ? quote(source, answer.lang, stored) : h("div"),
      target && quote(target, answer.target_lang, stored),
    ),
  );
}

export function quote({ text, start, end, date, url, document: id }, lang, stored) {
  const at = Array.from(text)
    .slice(Math.max(start - CONTEXT, 0), end + CONTEXT)
    .join("");
  const inContext =
    stored && id && h("a", { href: address("/article", { id, lang, at }) }, "in context");
  const file = inContext && !url && id.match(/^(.+\.\w+)#[0-9a-f]+$/)?.[1];
  return h(
    `figure.quote.${hue(lang)}`,
    h("blockquote", { lang }, marked(text, [[start, end]])),
    h("figcaption", dotted(date && h("time", date), outsideLink(url), file, inContext)),
  );
}
