// Every sentence that holds a word or phrase, beside its translation where there is one.

import { get, languageName, latestOnly, project } from "../api.js";
import { address, fill, h, onTyped, remember, setTitle } from "../dom.js";
import { quote } from "../evidence.js";
import { counted, dotted, empty, number, select } from "../parts.js";

const PAGE = 25;
const PAUSE_MS = 250;

export async function concordance(root, given, signal) {
  const next = latestOnly(signal);
  const input = h("input", {
    id: "query",
    type: "search",
    value: given.q,
    maxlength: 300,
    placeholder: "Any word or phrase",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    "aria-label": "Phrase",
  });
  const names = project.languages.map((code) => [code, languageName(code)]);
  const lang = select("lang", [["", "Either language"], ...names], given.lang);
  const results = h("div.part");
  let timer;

  async function load(offset) {
    if (signal.aborted) return;
    const [q, asking] = [input.value.trim(), next()];
    remember({ q, lang: lang.value, offset: offset || null });
    setTitle(q || "Sentences");
    if (!q) {
      const text =
        "Type any word or phrase, translated or not, to see every sentence that holds it.";
      return fill(results, empty("Search the project's text", text));
    }
    try {
      const found = await get("concordance", { q, lang: lang.value, limit: PAGE, offset }, asking);
      fill(
        results,
        found.total
          ? page(found)
          : empty("No sentence has it", "Try fewer words, or another spelling."),
      );
    } catch (error) {
      if (!asking.aborted) fill(results, empty("The search failed", error.message));
    }
  }

  lang.ariaLabel = "Language";
  lang.addEventListener("change", () => load(0));
  onTyped(input, () => {
    clearTimeout(timer);
    timer = setTimeout(load, PAUSE_MS, 0);
  });
  fill(
    root,
    h("h1.unseen", "Sentences"),
    h("div.search", { role: "search" }, input, lang, searchTabs(input)),
    results,
  );
  if (!given.q) input.focus();
  await load(Math.max(parseInt(given.offset) || 0, 0));
}

/** The two ways to search. What is typed goes along. */
export function searchTabs(input) {
  const tab = (path, text) => {
    const carry = (event) => (event.currentTarget.href = address(path, { q: input.value.trim() }));
    const here = path === location.pathname ? "page" : null;
    return h("a", { href: path, "aria-current": here, onclick: carry }, text);
  };
  return h(
    "nav.tabs",
    { "aria-label": "Look up" },
    tab("/", "Terms"),
    tab("/concordance", "Sentences"),
  );
}

export const howMany = ({ total, complete }) =>
  `${complete ? "" : "at least "}${counted(total, "sentence")}`;

export function sentenceList({ sentences, lang, target_lang: targetLang }) {
  const beside = sentences.some((one) => one.target);
  return sentences.map(({ source, target }) =>
    h(
      beside ? "div.sides.example" : "div.example",
      quote(source, lang, true),
      target
        ? quote(target, targetLang, true)
        : beside && h("p.unlinked.alone", "No sentence is linked to this one."),
    ),
  );
}

function page(found) {
  const { phrase, lang, offset, total, sentences } = found;
  const link = (text, to) =>
    h("a.button", { href: address("/concordance", { q: phrase, lang, offset: to || null }) }, text);
  const lookUp = h(
    "a",
    { href: address("/", { q: phrase, lang, full: 1 }) },
    "look up its translation",
  );
  return [
    h("p.muted", { role: "status" }, dotted(howMany(found), languageName(lang), lookUp)),
    h("div", sentenceList(found)),
    (offset > 0 || total > PAGE) &&
      h(
        "nav.pager",
        { "aria-label": "Pages" },
        offset > 0 && link("← Previous", Math.max(offset - PAGE, 0)),
        sentences.length > 0 &&
          h("span.muted", `${number(offset + 1)}–${number(offset + sentences.length)}`),
        offset + PAGE < total && link("Next →", offset + PAGE),
      ),
  ];
}
