// News sites: trying one, adding it, and fetching.

import { get, languageName, post, project, report } from "../api.js";
import { fill, h, toast } from "../dom.js";
import { section } from "../evidence.js";
import {
  badge,
  button,
  counted,
  dotted,
  field,
  folded,
  hue,
  outsideLink,
  prose,
  select,
  table,
  time,
} from "../parts.js";
import { startUpdate } from "../updating.js";
import { libraryTabs } from "./files.js";

export async function sites(root, given, signal) {
  const url = h("input", {
    inputmode: "url",
    required: true,
    maxlength: 2000,
    placeholder: "https://example.org/ja/feed.xml",
    autocapitalize: "off",
    spellcheck: "false",
  });
  const lang = select(
    "lang",
    project.languages.map((code) => [code, languageName(code)]),
  );
  const contact = h("input", { maxlength: 300, placeholder: "you@example.org" });
  const fetchNow = button("Fetch and learn", () => startUpdate({ crawl: true }), ".primary");
  const trial = h("div", { role: "status" });
  const list = h("div");

  // People leave out the scheme, as browsers let them.
  const typed = () => ({
    url: url.value.trim().replace(/^(?![a-z][a-z\d+.-]*:\/\/)/i, "https://"),
    lang: lang.value,
  });

  function draw({ sources }) {
    fetchNow.hidden = !sources.length;
    const remove = async (one) => {
      draw(await post("sources/remove", { url: one.url }));
      toast("The site is removed. Its articles stay, under Files.");
    };
    const rows = sources.map((one) => [
      h("span.url", one.url),
      languageName(one.lang),
      [sourceState(one), " ", h("span.muted", one.why)],
      h("time", one.last_success ? time(one.last_success) : "never"),
      h(
        "div.row.inline",
        button("Check", () => check({ url: one.url, lang: one.lang }), ".quiet"),
        button("Remove", () => remove(one), ".quiet"),
      ),
    ]);
    fill(
      list,
      rows.length
        ? table("Sites", ["Site", "Language", "State", "Fetched", ""], rows)
        : h(
            "p.muted",
            "None yet. Add each language's edition of a site, or two sites that cover the same events.",
          ),
    );
  }

  async function check(source) {
    fill(trial, h("p.working", `Trying ${source.url}…`));
    try {
      fill(trial, findings(await post("sources/check", source), source.lang));
    } catch (error) {
      fill(trial, h("p.notice", prose(error.message)));
    }
  }

  async function add(event) {
    event.preventDefault();
    const source = typed();
    draw(await post("sources", source));
    url.value = "";
    await check(source);
  }

  async function saveContact(event) {
    event.preventDefault();
    await post("sources/contact", { contact: contact.value });
    toast("Saved.");
  }

  const adding = h(
    "form.panel.row.site",
    { onsubmit: add },
    field("A feed, sitemap or home page", url),
    field("Its language", lang),
    button("Check only", () => adding.reportValidity() && check(typed())),
    h("button.primary", "Add and check"),
  );
  const known = await get("sources", {}, signal);
  contact.value = known.contact;
  draw(known);
  addEventListener("updated", () => get("sources").then(draw, report), { signal });
  fill(
    root,
    h("div.toolbar", libraryTabs(), h("div.row.filters", fetchNow)),
    adding,
    project.shared && h("p.muted.hint", "This page is shared, so it takes public addresses only."),
    trial,
    section(
      "Sites",
      null,
      list,
      h(
        "p.muted",
        "A first fetch takes a site's whole archive, a page a second. You can cancel it, and learn from what it has stored.",
      ),
    ),
    section(
      "Your contact",
      null,
      h(
        "form.row.site",
        { onsubmit: saveContact },
        field("An e-mail or web address, sent to these sites so that they can reach you", contact),
        h("button", "Save"),
      ),
    ),
  );
}

export const sourceState = (one) =>
  badge(one.stale ? "stale" : one.last_success ? "ok" : "new", one.stale ? "bad" : "good");

function findings(found, lang) {
  const samples = found.samples.map((one) =>
    h(
      `figure.quote.example.${hue(lang)}`,
      h("blockquote", { lang }, h("b", one.title), " ", `${one.opening}…`),
      h(
        "figcaption",
        dotted(one.date ?? "undated", counted(one.characters, "character"), outsideLink(one.url)),
      ),
    ),
  );
  const passedOver = Object.entries(found.rejected).map(([why, count]) => `${why} (${count})`);
  return section(
    "The check",
    null,
    h(
      "p.url",
      badge(found.ok ? "works" : "does not work", found.ok ? "good" : "bad"),
      " ",
      found.url,
    ),
    h("p", prose(found.verdict)),
    h("div", samples),
    found.ok && folded("Pages that were passed over", [...passedOver, ...found.failures]),
  );
}
