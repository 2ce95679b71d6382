// Where the project's own translations depart from a binding glossary, or from each other.

import { get, latestOnly, otherLanguage, post, project } from "../api.js";
import { address, fill, h, remember, toast } from "../dom.js";
import { examples } from "../evidence.js";
import {
  badge,
  button,
  counted,
  described,
  directions,
  empty,
  field,
  firstSteps,
  meter,
  select,
  termLink,
} from "../parts.js";
import { reviewTabs } from "./review.js";

const PAGE = 20;
// The route: its name, and what to say if it lists nothing.
const LISTS = {
  disagreements: [
    "Not as agreed",
    "No linked sentence departs from a binding or accepted term.",
  ],
  inconsistencies: [
    "In several ways",
    "The project's text translates each of its terms in one way.",
  ],
};

export async function consistency(root, given, signal) {
  const steps = firstSteps();
  if (steps) return fill(root, steps);

  const names = Object.entries(LISTS).map(([name, [text]]) => [name, text]);
  const list = select(
    "list",
    names,
    given.list ?? (project.has_binding ? "disagreements" : "inconsistencies"),
  );
  const lang = select("lang", directions(), given.lang);
  const results = h("div");
  const next = latestOnly(signal);

  async function load(offset) {
    const values = { list: list.value, lang: lang.value };
    remember({ ...values, offset: offset || null });
    fill(results, h("p.working", { role: "status" }, "Reading the translations…"));
    const { terms, more } = await get(
      list.value,
      { lang: lang.value, limit: PAGE, offset },
      next(),
    );
    const link = (text, to) =>
      h("a.button", { href: address("/consistency", { ...values, offset: to || null }) }, text);
    const unbound = list.value === "disagreements" && !project.has_binding;
    fill(
      results,
      terms.length > 0
        ? h("ol.findings", terms.map(termUse))
        : unbound
          ? empty(
              "No glossary is binding",
              "Add a client's glossary as binding, to see where past translations depart from it.",
              h("a.button", { href: "/files" }, "Add a glossary"),
            )
          : empty("Nothing to show", LISTS[list.value][1]),
      h(
        "nav.pager",
        { "aria-label": "Pages" },
        offset > 0 && link("← Previous", Math.max(offset - PAGE, 0)),
        more && link("Next →", offset + PAGE),
      ),
    );
  }

  for (const control of [list, lang]) control.addEventListener("change", () => load(0));
  fill(
    root,
    h(
      "div.toolbar",
      reviewTabs(),
      h("div.row.filters", field("Show", list), field("Direction", lang)),
    ),
    results,
  );
  await load(Math.max(parseInt(given.offset) || 0, 0));
}

function termUse({ term, lang, agreed, renderings }) {
  const targetLang = otherLanguage(lang);
  const total = renderings.reduce((sum, one) => sum + one.count, 0);
  async function accept(event, translation) {
    const { decisions } = await post("accept", { term, translation, lang });
    event.target.replaceWith(badge("accepted", "good"));
    toast(`Saved: ${described(decisions)}`);
  }
  const rendering = ({ target, count, status, examples: found }) =>
    h(
      `details.rendering`,
      h(
        "summary",
        target ? h("span", { lang: targetLang }, target) : h("span.muted", "some other way"),
        status !== "other" && badge(status, status === "agreed" ? "good" : "bad"),
        h("span.share.muted", counted(count, "sentence"), meter(count / total)),
      ),
      examples({ lang, target_lang: targetLang }, found),
      target &&
        !agreed.length &&
        h(
          "p.hint",
          button("Accept this one", (event) => accept(event, target), ".accept"),
        ),
    );
  return h(
    "li.panel",
    h(
      "p.row",
      h("b", termLink(term, lang)),
      agreed.length > 0 && h("span", "agreed: ", h("b", { lang: targetLang }, agreed.join(", "))),
    ),
    renderings.map(rendering),
  );
}
