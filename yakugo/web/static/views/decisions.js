// The decisions in force.

import { get, languageName, post, project } from "../api.js";
import { fill, h, toast } from "../dom.js";
import { button, counted, described, empty, pager, table, termLink, time } from "../parts.js";
import { stateBadge } from "../rows.js";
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

  async function restore({ source, target }) {
    await post("ignore", { term: source || target, lang: source ? first : second, restore: true });
    await decisions(root, given, signal);
  }

  const rows = found.map((one) => [
    one.source && termLink(one.source, first),
    one.target && termLink(one.target, second),
    [
      stateBadge(one.state),
      one.state === "ignored" && button("Restore", () => restore(one), ".quiet"),
    ],
    h("time.muted", time(one.time)),
  ]);
  fill(
    root,
    h(
      "div.toolbar",
      reviewTabs(),
      h("span.muted", counted(total, "decision")),
      total > 0 && h("div.filters", button("Undo the latest", undo)),
    ),
    total
      ? h(
          "div.decided",
          table("Decisions", [languageName(first), languageName(second), "Decision", "When"], rows),
        )
      : empty(
          "Nothing is decided yet",
          "What you accept, reject, correct or ignore is listed here, and outlives every update.",
        ),
    pager("/decisions", {}, offset, PAGE, total, ["Newer", "Older"]),
  );
}
