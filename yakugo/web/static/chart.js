// Bar charts over the project's periods.

import { fill, h, svg } from "./dom.js";
import { number } from "./parts.js";

const HEIGHT = 100;
const MOST_TICKS = 6;

function periodName(unit, day) {
  if (unit === "year") return day.slice(0, 4);
  if (unit === "month") return day.slice(0, 7);
  return unit === "week" ? `week of ${day}` : day;
}

/** Rows of bars over one time axis. A series is {name, lang, hue, values, summary, of}. */
export function chart(unit, periods, series) {
  const cursor = h("div.cursor", { hidden: true });
  const readings = series.map(() => h("span.reading"));
  let place = null;

  function point(to) {
    place = to === null ? null : Math.max(0, Math.min(to, periods.length - 1));
    cursor.hidden = place === null;
    cursor.style.left = `${(100 * place) / periods.length}%`;
    cursor.style.width = `${100 / periods.length}%`;
    series.forEach(({ values, of, summary }, n) => {
      const peak = Math.max(...values);
      if (place === null) return fill(readings[n], summary, peak > 1 && ` · peak ${number(peak)}`);
      const share = of ? ` of ${number(of[place])}` : "";
      fill(readings[n], `${periodName(unit, periods[place])}: ${number(values[place])}${share}`);
    });
  }

  const rows = series.map((one, n) =>
    h(
      `div.series.${one.hue}`,
      h("div.caption", h("b", { lang: one.lang }, one.name), readings[n]),
      bars(unit, periods, one),
    ),
  );
  const element = h(
    "div.chart",
    {
      tabindex: 0,
      role: "group",
      "aria-label": `Chart by ${unit}. The left and right arrows read its values.`,
      onpointermove(event) {
        const box = element.getBoundingClientRect();
        point(Math.floor(((event.clientX - box.left) / box.width) * periods.length));
      },
      onpointerleave: () => point(null),
      onfocus: () => readings.forEach((reading) => (reading.ariaLive = "polite")),
      onblur: () => point(null),
      onkeydown(event) {
        const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
        if (!step) return;
        event.stopPropagation();
        point((place ?? periods.length) + step);
      },
    },
    rows,
    cursor,
    axis(unit, periods),
  );
  point(null);
  return element;
}

function bars(unit, periods, { name, values }) {
  const most = Math.max(...values);
  const gap = Math.max(0.2, 1 - periods.length / 20); // a few periods must not make slabs
  const shapes = values.map((value, n) => {
    const height = Math.max((HEIGHT * value) / most, 3);
    return value > 0 && svg("rect", { x: n + gap / 2, y: HEIGHT - height, width: 1 - gap, height });
  });
  const peak = periodName(unit, periods[values.indexOf(most)]);
  const label = most ? `${name}: at most ${number(most)}, in ${peak}` : `${name}: none`;
  const box = { viewBox: `0 0 ${periods.length} ${HEIGHT}`, preserveAspectRatio: "none" };
  return h("div.plot", svg("svg", { ...box, role: "img", "aria-label": label }, shapes));
}

function axis(unit, periods) {
  const yearly = unit === "year" || (unit === "month" && periods.length > 36);
  const length = yearly ? 4 : unit === "month" ? 7 : 10;
  const places = [...periods.keys()].filter((n) => !yearly || periods[n].endsWith("-01-01"));
  const step = Math.ceil(places.length / (yearly ? MOST_TICKS + 3 : MOST_TICKS - 2));
  const ticks = places
    .filter((n, nth) => nth % step === 0 && n / periods.length < (yearly ? 0.92 : 0.8))
    .map((n) => {
      const tick = h("span", periods[n].slice(0, length));
      tick.style.left = `${(100 * n) / periods.length}%`;
      return tick;
    });
  return h("div.axis", { "aria-hidden": true }, ticks);
}
