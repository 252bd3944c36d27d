// Level meters, the oscilloscope and the spectrum. They are painted only when the server has news.

import { clamp, h, surface, trace } from "./dom.js";
import { on } from "./store.js";

const FLOOR_DB = -60;
const SPECTRUM_FLOOR_DB = -96;

/** The level meter of a part, or of the output with "master". */
export const meter = (source) => h("div.meter", { "data-source": source, "aria-hidden": true }, h("i"));

const scope = h("canvas", { role: "img", "aria-label": "Oscilloscope" });
const spectrum = h("canvas", { role: "img", "aria-label": "Spectrum" });

export const scopes = () => [
  h("figure.scope.source", {}, scope, h("figcaption", {}, "Scope")),
  h("figure.scope.filter", {}, spectrum, h("figcaption", {}, "Spectrum")),
];

function plot(canvas, shares, isFilled) {
  const [context, width, height] = surface(canvas);
  context.lineWidth = 1.3;
  const points = shares.map((share, index) => [(index / (shares.length - 1)) * width, (1 - share) * height]);
  trace(context, points, isFilled ? height : undefined);
}

on("meters", ({ master_db, parts_db, wave, spectrum_db }) => {
  for (const element of document.querySelectorAll(".meter")) {
    const db = parts_db[element.dataset.source] ?? master_db;
    element.style.setProperty("--level", clamp(1 - db / FLOOR_DB, 0, 1));
    element.classList.toggle("hot", db > -1);
  }
  const reach = 2.3 * Math.max(0.05, ...wave.map(Math.abs));
  plot(
    scope,
    wave.map((value) => 0.5 + value / reach),
  );
  plot(
    spectrum,
    spectrum_db.map((db) => 1 - db / SPECTRUM_FLOOR_DB),
    true,
  );
});
