// The bar at the foot of a review: its actions, and the keys that stand for them.

import { h, isShortcut } from "./dom.js";

/** An action is [key, text, work, classes]. `rest` follows the buttons. */
export function keyLegend(actions, signal, ...rest) {
  const buttons = actions.map(([key, text, onclick, kind]) =>
    h(
      `button${kind}`,
      { type: "button", onclick, "aria-keyshortcuts": key },
      h("kbd", { "aria-hidden": true }, key),
      text,
    ),
  );
  const legend = h(
    "div.legend",
    { role: "group", "aria-label": "Actions and their keys" },
    buttons,
    rest,
  );
  function onKey(event) {
    const pressed = buttons[actions.findIndex(([key]) => key === event.key?.toLowerCase())];
    if (!pressed || legend.hidden || !isShortcut(event)) return;
    event.preventDefault();
    if (!event.repeat) pressed.click(); // a key held down must not decide a whole page of terms
  }
  document.addEventListener("keydown", onKey, { signal });
  return legend;
}
