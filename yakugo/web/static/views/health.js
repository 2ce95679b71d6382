// Sources, runs, growth and signals.

import { get, languageName, project } from "../api.js";
import { chart } from "../chart.js";
import { fill, h } from "../dom.js";
import { section, SIGNALS } from "../evidence.js";
import {
  badge,
  button,
  counted,
  dotted,
  firstSteps,
  folded,
  hue,
  number,
  prose,
  table,
  time,
  workDone,
} from "../parts.js";

import { startUpdate } from "../updating.js";
import { sourceState } from "./sites.js";

const SHOWN_ORIGINS = 8;
const TONES = { success: "good", running: "plain", partial: "warning", interrupted: "warning" };

const muted = (text) => h("p.muted", prose(text));
const sum = (values) => values.reduce((total, value) => total + value, 0);

export async function health(root, given, signal) {
  addEventListener("updated", () => draw(root, signal), { signal });
  await draw(root, signal);
}

async function draw(root, signal) {
  const [status, growth] = await Promise.all(
    ["status", "growth"].map((route) => get(route, {}, signal)),
  );
  const { lexicon, runs } = status;
  fill(
    root,
    h(
      "div.toolbar",
      h("h1", "Health"),
      lexicon.updated && h("span.muted", `lexicon updated ${time(lexicon.updated)}`),
      h(
        "div.filters",
        button("Update now", () => startUpdate({ crawl: true })),
      ),
    ),
    warnings(status).map((text) => h("p.notice", text)),
    firstSteps(),
    tiles(status),
    section(
      "Growth",
      growth.unit && `by ${growth.unit}; a term with a good answer counts where it was first seen`,
      growthCharts(growth),
    ),
    section("Sources", null, sources(status)),
    section(
      "Runs",
      null,
      runs.length
        ? runTable(runs)
        : muted("None yet. Each update makes one, and `yakugo schedule` repeats it daily."),
    ),
    lexicon.updated && section("Signals", null, signals(status)),
  );
}

function warnings({ sources, runs: [run] }) {
  const stale = sources.filter((source) => source.stale).length;
  return [
    stale > 0 &&
      `${stale} of ${counted(sources.length, "source")} ${stale === 1 ? "is" : "are"} stale.`,
    run?.outcome === "running" &&
      `A run has been going since ${time(run.started)}. Until it ends, answers come from the last lexicon.`,
    run &&
      !["success", "running"].includes(run.outcome) &&
      `The latest ${run.command} did not fully succeed (${run.outcome}).`,
  ].filter(Boolean);
}

function tiles({ documents, lexicon }) {
  const tile = (label, value, note, tone = "both") =>
    h(`div.panel.tile.${tone}`, h("dt", label), h("dd.figure", number(value)), h("dd.muted", note));
  const perLanguage = (build) => project.languages.map((lang) => build(lang, languageName(lang)));
  return h(
    "dl.tiles",
    perLanguage((lang, name) => {
      const { count, first, last, undated } = documents[lang];
      const note = dotted(
        first && [h("time", first), " to ", h("time", last)],
        undated > 0 && `${number(undated)} undated`,
      );
      return tile(`${name} documents`, count, note, hue(lang));
    }),
    perLanguage((lang, name) =>
      tile(
        `${name} terms`,
        lexicon.terms[lang],
        `${number(lexicon.confident[lang])} confident`,
        hue(lang),
      ),
    ),
    tile("Article pairs", lexicon.pairs, counted(lexicon.links, "sentence link")),
  );
}

function growthCharts({ unit, periods, articles, pairs, terms }) {
  if (!unit) return muted("No document has a date, so there is nothing to chart.");
  const series = (name, values, tone) => ({
    name,
    values,
    hue: tone,
    summary: number(sum(values)),
  });
  const both = (what, counts) =>
    project.languages.map((lang) =>
      series(`${languageName(lang)} ${what}`, counts[lang], hue(lang)),
    );
  return h(
    "div.sides.growth",
    chart(unit, periods, [...both("articles", articles), series("Pairs", pairs, "both")]),
    chart(unit, periods, both("terms", terms)),
  );
}

function sources({ sources: found, origins }) {
  const rows = found
    .toSorted((a, b) => b.stale - a.stale)
    .map((one) => [
      h("span.url", one.url),
      one.lang,
      [sourceState(one), " ", h("span.muted", one.why)],
      h("time", one.last_success ? time(one.last_success) : "never"),
      h("time", one.newest_article ?? "none"),
      number(origins[one.url] ?? 0),
      number(one.waiting),
    ]);
  const others = Object.entries(origins).filter(
    ([name]) => name && !found.some((one) => one.url === name),
  );
  const named = others.slice(0, SHOWN_ORIGINS).map(([name, count]) => `${name} (${number(count)})`);
  if (others.length > named.length) named.push(`${others.length - named.length} more`);
  return [
    rows.length
      ? table(
          "Sources",
          ["Source", "Language", "State", "Crawled", "Newest article", "Articles", "Waiting"],
          rows,
          ["Articles", "Waiting"],
        )
      : h("p.muted", "No site is crawled. ", h("a", { href: "/sites" }, "Add one"), "."),
    named.length > 0 && h("p.muted.url", `Other documents came from ${named.join(", ")}.`),
  ];
}

function runTable(runs) {
  const rows = runs.map((run) => {
    const failures = folded(counted(run.failures.length, "failure"), run.failures);
    return [
      h("time", time(run.started)),
      run.command,
      badge(run.outcome, TONES[run.outcome] ?? "bad"),
      run.finished && number(Math.round(sum(Object.values(run.seconds)))),
      h("div.wide", workDone(run) || (run.outcome === "success" && "nothing new"), failures),
    ];
  });
  return table("Runs", ["Started", "Command", "Outcome", "Seconds", "Work"], rows, ["Seconds"]);
}

function signals({ lexicon, engines }) {
  const rows = lexicon.signals.map((one) => [
    one.name,
    badge(one.used ? "used" : "not used", one.used ? "good" : "plain"),
    h("div.wide", SIGNALS[one.name]),
    h("div.wide.muted", one.why),
  ]);
  const searched = engines.map((one) => `${one.kind} (${one.lang})`).join(", ") || "none";
  return [
    table("Signals", ["Signal", "State", "Meaning", "Why"], rows),
    h(
      "p.muted",
      `Dictionaries: ${lexicon.seeds}. Ranker: ${lexicon.ranker}. Search engines: ${searched}.`,
    ),
  ];
}
