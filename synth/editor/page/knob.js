// A number, as a knob or a fader. It shows the session's value, where MIDI has moved it, and its modulation.

import { dimmable, reasonAt } from "./activity.js";
import { acceptSources } from "./assigning.js";
import { settingAt, valueInEffect } from "./automatic.js";
import { arc, CENTRE, HEIGHT, spoke, TRACK_RADIUS, WIDTH } from "./dial.js";
import { h, iconButton, svg } from "./dom.js";
import { following } from "./live.js";
import { menu } from "./overlays.js";
import { ring } from "./ring.js";
import {
  addRoute,
  canModulate,
  NEW_SOURCES,
  removeRoutes,
  routesTo,
  sourceNames,
  sourceTitle,
  split,
} from "./routes.js";
import { ask, set, store } from "./store.js";
import { turnable } from "./turning.js";
import { format, travel } from "./units.js";

const DRAG_PIXELS = 180;

function dial() {
  const [lit, needle, mark] = ["lit", "needle", "midi-mark"].map((name) => svg("path", { class: name }));
  const track = svg("path", { class: "track", d: arc(0, 1, TRACK_RADIUS) });
  const parts = [track, svg("circle", { cx: CENTRE, cy: CENTRE, r: 12.5 }), lit, needle, mark];
  const show = (share, performed, origin) => {
    lit.setAttribute("d", arc(origin, share, TRACK_RADIUS));
    needle.setAttribute("d", spoke(share, 5, 11.5));
    mark.setAttribute("d", performed === null ? "" : spoke(performed, 13, 20));
  };
  return [svg("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, "aria-hidden": true }, parts), show];
}

function slide() {
  const [cap, mark] = [h("div.cap"), h("div.midi-mark")];
  const show = (share, performed) => {
    cap.style.bottom = `${100 * share}%`;
    mark.style.bottom = `${100 * performed}%`;
    mark.hidden = performed === null;
  };
  return [h("div.slot", {}, cap, mark), show];
}

function offerSources(anchor, spec, path) {
  const [root] = split(path);
  menu(anchor, `Modulate ${spec.label} by`, [
    ...Object.entries(NEW_SOURCES).map(([key, noun]) => [`A new ${noun}`, () => addRoute(path, { new_source: key })]),
    ...sourceNames(root).map((source) => [sourceTitle(root, source), () => addRoute(path, { source })]),
  ]);
}

function offerMenu(anchor, spec, path, type, depthItems = []) {
  const limits = `From ${format(spec.low, spec.unit)} to ${format(spec.high, spec.unit)}.`;
  const learned = store.status.learned[path];
  const items = [
    ["Type a value", () => type()],
    [`Reset to ${format(spec.default, spec.unit)}`, () => set(path, spec.default)],
    spec.optional && spec.default != null && ["Switch off", () => set(path, null)],
    store.status.learning === path
      ? ["Cancel MIDI learn", () => ask("learn", { path: null })]
      : ["MIDI learn", () => ask("learn", { path, low: spec.travel.low, high: spec.travel.high })],
    learned && [`Forget ${learned}`, () => ask("forget", { path })],
    canModulate(path) && ["Modulate…", () => offerSources(anchor, spec, path)],
    ...depthItems,
    routesTo(path).length && ["Remove modulation", () => removeRoutes(routesTo(path))],
  ];
  menu(anchor, spec.label, items, `${spec.about} ${limits}`);
}

/** `key` tells it from another knob for the same path in one view. `routes` are the paths of those on its ring. */
export function knob(spec, path, { name = spec.label, isFader = false, key = path, routes = routesTo(path) } = {}) {
  const [face, show] = isFader ? slide() : dial();
  const about = { "aria-label": name, "aria-valuemin": spec.low, "aria-valuemax": spec.high };
  const grip = h("div.grip", { role: "slider", tabindex: 0, "data-key": key, ...about }, face);
  const modulation = !isFader && routes.length ? ring(grip, spec, path, routes, { name, key }) : undefined;
  const openMenu = () => offerMenu(grip, spec, path, type, modulation?.menuItems);
  const pixels = () => (isFader ? face.clientHeight : DRAG_PIXELS);
  const type = turnable(grip, spec, path, { name, pixels, isUpright: isFader, openMenu });
  const reading = h("span.reading", { onclick: () => type() });
  const midiReading = h("span.midi-reading", { "aria-hidden": true });
  const more = iconButton("menu", `${name}: MIDI learn and modulation`, openMenu, { tabindex: -1 });
  const parts = [h("span.name", {}, spec.label), modulation?.element ?? grip, reading, midiReading, more];
  const element = h(isFader ? "div.knob.fader" : "div.knob", {}, parts);
  if (canModulate(path)) acceptSources(element, path);
  element.addEventListener("contextmenu", (event) => {
    event.preventDefault();
    openMenu();
  });

  return following(dimmable(element, path), () => {
    const [value, shown] = [settingAt(spec, path), valueInEffect(spec, path)];
    const { share } = travel(spec, shown);
    const performed = store.performance?.[path] ?? null; // where MIDI has moved it, apart from the session
    const origin = spec.travel.low === -spec.travel.high ? share(0) : 0;
    show(share(shown), performed === null ? null : share(performed), origin);
    modulation?.refresh();
    reading.textContent = value == null && (spec.whole || spec.unit === "key") ? "auto" : format(value, spec.unit);
    midiReading.textContent = performed === null ? "" : format(performed, spec.unit);
    const byMidi = performed === null ? "" : `, moved by MIDI to ${midiReading.textContent}`;
    grip.title = performed === null ? spec.about : `${reading.textContent}${byMidi}. ${spec.about}`;
    if (reasonAt(path)) grip.title = `No effect now. ${reasonAt(path)}. ${grip.title}`;
    grip.setAttribute("aria-valuenow", shown);
    grip.setAttribute("aria-valuetext", reading.textContent + byMidi);
    element.classList.toggle("off", value == null);
    element.classList.toggle("learning", store.status.learning === path);
    element.classList.toggle("learned", path in store.status.learned);
  });
}
