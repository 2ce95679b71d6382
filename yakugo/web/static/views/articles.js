// Paired articles, one pair with its linked sentences, and one article.

import { get, latestOnly } from "../api.js";
import { address, fill, h, onTyped, remember, setTitle } from "../dom.js";
import { section } from "../evidence.js";
import {
  badge,
  counted,
  dotted,
  empty,
  firstSteps,
  hue,
  marked,
  outsideLink,
  pager,
  percent,
} from "../parts.js";

const PAGE = 40;
const KINDS = {
  translation: "translation",
  hreflang: "declared as translations",
  related: "only related",
  bilingual: "one bilingual document",
};

export async function pairs(root, given, signal) {
  if (given.pair) return pair(root, given.pair, signal);
  const steps = firstSteps();
  if (steps) return fill(root, steps);

  const next = latestOnly(signal);
  const title = h("input", {
    type: "search",
    value: given.q,
    maxlength: 300,
    placeholder: "Words of a title",
    "aria-label": "Words of a title",
  });
  const related = h("input", {
    type: "checkbox",
    checked: Boolean(given.related),
    onchange: () => load(0),
  });
  const count = h("span.muted", { role: "status" });
  const results = h("div");

  async function load(offset) {
    const filters = { q: title.value.trim(), related: related.checked };
    remember({ ...filters, offset: offset || null });
    const found = await get("pairs", { ...filters, limit: PAGE, offset }, next());
    fill(count, counted(found.total, "pair"));
    const none = filters.q
      ? empty("No title has these words", "Try fewer words, in either language.")
      : empty(
          "No articles are paired",
          "Pairs need documents with their translations, or articles on the same events. Other text still teaches the lexicon, through its contexts and spelling.",
        );
    fill(
      results,
      found.total ? pairList(found.pairs) : none,
      pager("/pairs", filters, offset, PAGE, found.total, ["Newer", "Older"]),
    );
  }

  onTyped(title, () => load(0));
  fill(
    root,
    h(
      "div.toolbar",
      h("h1", "Paired articles"),
      count,
      h("div.row.filters", h("label.check", related, "Also those that are only related"), title),
    ),
    results,
  );
  await load(Number(given.offset) || 0);
}

function pairList(found) {
  const side = (one, note) =>
    h(
      `span.quote.${hue(one.lang)}`,
      h("span.title", { lang: one.lang }, one.title),
      h("span.dateline", one.date, note),
    );
  return h(
    "ol.pairs",
    found.map((one) =>
      h(
        "li",
        h(
          "a.sides",
          { href: address("/pairs", { pair: one.key }) },
          side(one.source, one.kind in KINDS && badge(KINDS[one.kind])),
          side(one.target),
        ),
      ),
    ),
  );
}

/** Each sentence in its strongest link only, in the order of the first article. */
function strongest(links) {
  const taken = new Set();
  const kept = links
    .toSorted((a, b) => b.score - a.score)
    .filter(({ source, target }) => {
      const names = [`source ${source}`, `target ${target}`];
      return !names.some((name) => taken.has(name)) && names.map((name) => taken.add(name));
    });
  return kept.sort((a, b) => a.source[0] - b.source[0]);
}

async function pair(root, key, signal) {
  const found = await get(`pairs/${encodeURIComponent(key)}`, {}, signal);
  const links = strongest(found.links);
  const sides = (build) =>
    h(
      "div.sides",
      ["source", "target"].map((name) => build(found[name], name)),
    );
  const light = (n, lit) =>
    root
      .querySelectorAll(`[data-link="${n}"]`)
      .forEach((mark) => mark.classList.toggle("lit", lit));

  const linked = links.map((link, n) =>
    h(
      "div.example",
      sides((one, name) =>
        h(
          `figure.quote.${hue(one.lang)}`,
          h(
            "blockquote",
            { lang: one.lang },
            Array.from(one.content)
              .slice(...link[name])
              .join(""),
          ),
          name === "source" && h("figcaption", `${n + 1} · confidence ${percent(link.score)}`),
        ),
      ),
    ),
  );

  function whole(one, name) {
    const order = [...links.keys()].sort((a, b) => links[a][name][0] - links[b][name][0]);
    const mark = (text, nth) => {
      const n = order[nth];
      const hover = { onpointerenter: () => light(n, true), onpointerleave: () => light(n, false) };
      return h("mark.linked", { "data-link": n, ...hover }, h("sup", String(n + 1)), text);
    };
    const ranges = order.map((n) => links[n][name]);
    return h(
      `div.fulltext.${hue(one.lang)}`,
      { lang: one.lang },
      paragraphs(marked(one.content, ranges, mark)),
    );
  }

  setTitle(found.source.title);
  fill(
    root,
    h(
      "div.toolbar",
      h("h1.unseen", "A pair of articles"),
      h("a", { href: "/pairs" }, "← Paired articles"),
      h("span.muted", dotted(KINDS[found.kind], `similarity ${found.score.toFixed(2)}`)),
    ),
    sides((one) => heading(one, "h2")),
    section(
      "Linked sentences",
      null,
      links.length ? linked : h("p.muted", "No two sentences seem to say the same thing."),
    ),
    section("The whole articles", null, sides(whole)),
  );
}

export async function article(root, given, signal) {
  const found = await get("article", { id: given.id, lang: given.lang }, signal);
  const index = given.at ? found.text.indexOf(given.at) : -1;
  const start = Array.from(found.text.slice(0, index)).length;
  const ranges = index < 0 ? [] : [[start, start + Array.from(given.at).length]];
  setTitle(found.title);
  fill(
    root,
    h(
      "article.single",
      heading(found, "h1"),
      found.pairs.length > 0 && section("Paired with", null, pairList(found.pairs)),
      h(
        `div.fulltext.part.${hue(found.lang)}`,
        { lang: found.lang },
        paragraphs(marked(found.text, ranges)),
      ),
    ),
  );
  root.querySelector("mark")?.scrollIntoView({ block: "nearest" });
}

function heading(one, level) {
  return h(
    `header.quote.heading.${hue(one.lang)}`,
    h(level, { lang: one.lang }, one.title || one.id),
    h("p.dateline", dotted(one.date ?? "undated", outsideLink(one.url))),
  );
}

/** Strings and marks, cut into paragraphs at the strings' line breaks. */
function paragraphs(nodes) {
  const found = [h("p")];
  for (const node of nodes) {
    const [first, ...rest] = typeof node === "string" ? node.split("\n") : [node];
    found.at(-1).append(first);
    for (const line of rest) found.push(h("p", line));
  }
  return found;
}
