// The decisions in force.

import { get, languageName, post, project } from "../api.js";
import { fill, h, toast } from "../dom.js";
import { badge, counted, described, empty, pager, table, termLink, time } from "../parts.js";
import { reviewTabs } from "./review.js";

const PAGE = 100;

export async function decisions(root, given, signal) {
  const offset = Number(given.offset) || 0;
  const { total, decisions: found } = await get("decisions", { limit: PAGE, offset }, signal);
  const [first, second] = project.languages;

  async function undo() {
    toast(`Undone: ${described((await post("undo")).decisions) || "nothing"}`);
    await decisions(root, given, signal);
    root.querySelector("button")?.focus();
  }

  const rows = found.map((one) => [
    termLink(one.source, first),
    termLink(one.target, second),
    badge(one.state, one.state === "accepted" ? "good" : "bad"),
    h("time.muted", time(one.time)),
  ]);
  fill(
    root,
    h(
      "div.toolbar",
      h("h1", "Review"),
      reviewTabs("/decisions"),
      h("span.muted", counted(total, "decision")),
      total > 0 &&
        h("div.filters", h("button", { type: "button", onclick: undo }, "Undo the latest")),
    ),
    total
      ? h(
          "div.decided",
          table("Decisions", [languageName(first), languageName(second), "Decision", "When"], rows),
        )
      : empty(
          "Nothing is decided yet",
          "What you accept, reject or correct is listed here, and outlives every update.",
        ),
    pager("/decisions", {}, offset, PAGE, total),
  );
}
