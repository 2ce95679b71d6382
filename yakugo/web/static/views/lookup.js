// Search as you type. Only Enter asks for a phrase to be ranked on demand.

import { get, languageName, latestOnly, otherLanguage, post, project, report } from "../api.js";
import { address, composing, fill, h, onTyped, remember, setTitle, toast } from "../dom.js";
import {
  candidates,
  correction,
  headword,
  reasons,
  section,
  sentences,
  useOverTime,
} from "../evidence.js";
import { button, counted, described, empty, firstSteps, hue, percent, termLink } from "../parts.js";
import { howMany, searchTabs, sentenceList } from "./concordance.js";

const PAUSE_MS = 70;
const SHOWN_CANDIDATES = 4;
const SHOWN_SENTENCES = 3;

export async function lookup(root, given, signal) {
  const [nextSearch, nextAnswer, nextChart, nextUses] = [1, 2, 3, 4].map(() => latestOnly(signal));
  const input = h("input", {
    id: "query",
    type: "search",
    value: given.q,
    maxlength: 300,
    placeholder: `A term in ${project.languages.map(languageName).join(" or ")}`,
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    enterkeyhint: "search",
    role: "combobox",
    "aria-label": "Term",
    "aria-controls": "matches",
    "aria-autocomplete": "list",
    onkeydown: onKey,
  });
  const list = h("ul.matches", { id: "matches", role: "listbox", "aria-label": "Stored terms" });
  const detail = h("div.detail");
  let matches = [];
  let place = -1;
  let picked = false; // the highlighted match was chosen, and is not merely the first
  let timer;

  const typed = () => input.value.trim();
  signal.addEventListener("abort", () => clearTimeout(timer));

  function drawMatches() {
    fill(
      list,
      matches.map((match, n) =>
        h(
          `li.${hue(match.lang)}`,
          {
            id: `match-${n}`,
            role: "option",
            "aria-selected": n === place,
            onclick: () => pick(n),
          },
          h("span.term", { lang: match.lang }, match.term),
          h(
            "span.score",
            match.state === "accepted"
              ? "✓"
              : match.origin === "learned"
                ? percent(match.score)
                : "",
          ),
          h(
            "span.gloss",
            { lang: match.target && otherLanguage(match.lang) },
            match.target ?? "every candidate was rejected",
          ),
        ),
      ),
    );
    input.ariaExpanded = String(matches.length > 0);
    if (place < 0) input.removeAttribute("aria-activedescendant");
    else input.setAttribute("aria-activedescendant", `match-${place}`);
  }

  async function findMatches() {
    ({ matches } = await get("search", { q: typed(), limit: 12 }, nextSearch()));
  }

  async function onInput() {
    remember({ q: typed() });
    nextAnswer();
    await findMatches();
    place = matches.length ? 0 : -1;
    picked = false;
    drawMatches();
    if (matches.length) return open(matches[0].term, matches[0].lang, { stored: true });
    setTitle(typed());
    if (!typed()) return welcome();
    const now = h("button.primary", { type: "button", onclick: enter }, "Look it up");
    fill(
      detail,
      empty(
        "No stored term matches",
        "Press Enter to have it ranked from the text, which takes longer.",
        now,
      ),
      uses(typed(), null, true),
    );
  }

  function pick(n) {
    [place, picked] = [n, true];
    drawMatches();
    list.children[n].scrollIntoView({ block: "nearest", inline: "nearest" });
    const { term, lang } = matches[n];
    remember({ q: typed(), term, lang });
    return open(term, lang, { stored: true });
  }

  async function enter() {
    clearTimeout(timer);
    if (!typed() || (picked && place >= 0)) return;
    remember({ q: typed(), full: 1 }, { push: true });
    await showAll(typed(), null, { stored: false });
  }

  async function showAll(term, lang, options) {
    const [answer] = await Promise.all([open(term, lang, options), findMatches()]);
    place = matches.findIndex((match) => match.term === answer?.term && match.lang === answer.lang);
    drawMatches();
  }

  function onKey(event) {
    if (composing(event)) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && matches.length)
      pick((Math.max(place, step > 0 ? -1 : 0) + step + matches.length) % matches.length);
    else if (event.key === "Enter") enter();
    else return;
    event.preventDefault();
  }

  async function open(term, lang, options) {
    const asking = nextAnswer();
    if (!options.stored) {
      fill(
        detail,
        h(
          "p.working",
          { role: "status" },
          options.web ? "Searching the web…" : "Reading the articles…",
        ),
      );
    }
    try {
      const answer = await get("lookup", { q: term, lang, ...options }, asking);
      setTitle(answer.term);
      draw(answer, options, 0);
      return answer;
    } catch (error) {
      if (asking.aborted) return;
      const back =
        options.web &&
        h("button", { type: "button", onclick: () => open(term, lang, {}) }, "Back to the term");
      fill(detail, empty("The look-up failed", error.message, back));
    }
  }

  function draw(answer, options, chosen, every = false) {
    const one = answer.translations[chosen];
    const shown = every ? answer.translations : answer.translations.slice(0, SHOWN_CANDIDATES);
    const hidden = answer.translations.length - shown.length;
    const redraw = (n, all) => {
      draw(answer, options, n, all);
      detail.querySelector(".candidate[aria-pressed=true]").focus();
    };
    fill(
      detail,
      headword(answer),
      !answer.confident &&
        h(
          "p.notice",
          one
            ? "No good answer. These are only guesses."
            : "The project has no translation of this term.",
        ),
      Object.keys(answer.homophones).length > 0 &&
        h(
          "p.chips",
          "Also read so:",
          Object.entries(answer.homophones).map(([term, gloss]) => [
            termLink(term, answer.lang),
            h("span.muted", gloss),
          ]),
        ),
      answer.suggestions.length > 0 &&
        h(
          "p.chips",
          "Near matches:",
          answer.suggestions.map((term) => termLink(term, answer.lang)),
        ),
      one && candidates({ ...answer, translations: shown }, chosen, (n) => redraw(n, every)),
      actions(
        answer,
        options,
        one,
        hidden > 0 &&
          button(counted(hidden, "more candidate"), () => redraw(chosen, true), ".quiet.more"),
      ),
      one && sentences(answer, one),
      uses(answer.term, answer.lang, !answer.confident || !one.examples.length),
      useOverTime(answer, one, nextChart()),
      one && reasons(answer, one),
    );
  }

  /** The way to all of a phrase's sentences, after the first few if they are wanted here. */
  function uses(q, lang, wanted) {
    const box = h("div");
    const show = (found) => {
      const href = address("/concordance", { q, lang: found.lang });
      const all = h("p.hint", h("a", { href }, `Every sentence with it (${howMany(found)})`));
      if (found.total)
        fill(box, wanted ? section("Sentences that hold it", null, sentenceList(found), all) : all);
    };
    // A phrase that cannot be searched for has no sentences.
    get("concordance", { q, lang, limit: SHOWN_SENTENCES }, nextUses()).then(show, () => {});
    return box;
  }

  function actions(answer, options, one, more) {
    const { term, lang, target_lang: targetLang } = answer;
    async function change(route, body) {
      const { decisions } = await post(route, body);
      const undo = route !== "undo" && button("Undo", () => change("undo"), ".quiet");
      toast([route === "undo" ? "Undone: " : "Saved: ", described(decisions) || "nothing", undo]);
      if (signal.aborted) return;
      await showAll(term, lang, { stored: options.stored });
      detail.querySelector(".candidate")?.focus();
    }
    const decide = (route, texts) => change(route, { term, lang, ...texts }).catch(report);
    const edit = (wrong) => {
      const save = (right) =>
        wrong ? decide("correct", { wrong, right }) : decide("accept", { translation: right });
      fill(
        row,
        correction(targetLang, wrong, save, () =>
          fill(row, buttons).querySelector("button").focus(),
        ),
      );
    };
    const search =
      !options.web &&
      button(
        answer.confident ? "Check on the web" : "Search the web",
        () => open(term, lang, { web: true }),
        ".quiet",
      );
    const buttons =
      one?.origin === "binding"
        ? [h("span.muted", "A binding glossary settles this term."), more]
        : one
          ? [
              one.state !== "accepted" &&
                button("Accept", () => decide("accept", { translation: one.target }), ".accept"),
              button("Reject", () => decide("reject", { translation: one.target }), ".reject"),
              button("Correct", () => edit(one.target)),
              button("Not a term", () => decide("ignore", {}), ".quiet"),
              navigator.clipboard &&
                button(
                  "Copy",
                  () =>
                    navigator.clipboard
                      .writeText(one.target)
                      .then(() => toast(`Copied ${one.target}`)),
                  ".quiet",
                ),
              one.state !== "accepted" && search,
              more,
            ]
          : [button("Add a translation", () => edit("")), search];
    const row = h("div.row.actions", buttons);
    const ruledOut = answer.rejected.map((target) => [
      h("s", { lang: targetLang }, target),
      button("Accept after all", () => decide("accept", { translation: target }), ".quiet"),
    ]);
    return [row, ruledOut.length > 0 && h("p.row.muted", "Rejected:", ruledOut)];
  }

  async function welcome() {
    const steps = firstSteps();
    const asking = nextAnswer();
    fill(
      detail,
      steps ??
        empty(
          "Look up a term or a name",
          "Matches appear as you type. ↑ and ↓ move through them, Enter ranks any other phrase, and / comes back here from every view.",
        ),
    );
    if (steps) return;
    const queues = await Promise.all(
      project.languages.map((lang) => get("queue", { lang, limit: 8 }, asking)),
    );
    const terms = queues.flatMap((queue) => queue.terms).map((one) => termLink(one.term, one.lang));
    if (terms.length)
      detail.append(
        h("div.starters", section("New to the dictionaries", null, h("p.chips", terms))),
      );
  }

  onTyped(input, () => {
    clearTimeout(timer);
    picked = false;
    timer = setTimeout(onInput, PAUSE_MS);
  });
  fill(
    root,
    h("h1.unseen", "Look up"),
    h("div.search", { role: "search" }, input, searchTabs(input)),
    h("div.results", list, detail),
  );
  input.focus();
  input.setSelectionRange(input.value.length, input.value.length);
  if (given.q && (given.term || given.lang || given.full)) {
    await showAll(given.term ?? given.q, given.lang, { stored: !given.full });
  } else {
    await onInput();
  }
}
