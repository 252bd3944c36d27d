// A number, as a knob or a fader: drag, wheel, arrow keys, typing, double-click to reset, and a menu.

import { clamp, draggable, h, iconButton, svg } from "./dom.js";
import { typeValue } from "./entry.js";
import { following } from "./live.js";
import { menu } from "./overlays.js";
import { addRoute, addSourceAndRoute, canModulate, reach, removeRoutes, routesTo, sourcesFor } from "./routes.js";
import { ask, get, newGesture, set, store } from "./store.js";
import { format, travel, words } from "./units.js";

const DRAG_PIXELS = 180;
const FINE = 0.1;
const STEPS = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1, PageUp: 10, PageDown: -10 };
const SCROLL_PAUSE_MS = 350;

let scrolledAt = -Infinity; // by the wheel: a redraw also scrolls, to put a column back
addEventListener("wheel", (event) => event.defaultPrevented || (scrolledAt = event.timeStamp));

/** A control that passes under the pointer while its column scrolls must not turn. */
export function onWheel(element, turn) {
  const listener = (event) => {
    if (event.timeStamp - scrolledAt < SCROLL_PAUSE_MS) return;
    event.preventDefault();
    turn(-Math.sign(event.deltaY || event.deltaX), event.shiftKey);
  };
  element.addEventListener("wheel", listener, { passive: false });
}

function polar(share, radius) {
  const angle = (share - 0.5) * 1.5 * Math.PI;
  return `${(22 + radius * Math.sin(angle)).toFixed(2)} ${(22 - radius * Math.cos(angle)).toFixed(2)}`;
}

function arc(from, to, radius) {
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  return `M${polar(low, radius)}A${radius} ${radius} 0 ${Number(high - low > 2 / 3)} 1 ${polar(high, radius)}`;
}

function dial() {
  const [lit, moved, needle, mark] = ["lit", "moved", "needle", "midi-mark"].map((name) => svg("path", { class: name }));
  const parts = [svg("path", { class: "track", d: arc(0, 1, 17) }), svg("circle", { cx: 22, cy: 22, r: 12.5 })];
  const show = (share, performed, origin, far) => {
    lit.setAttribute("d", arc(origin, share, 17));
    moved.setAttribute("d", far === share ? "" : arc(share, far, 21));
    needle.setAttribute("d", `M${polar(share, 5)}L${polar(share, 11.5)}`);
    mark.setAttribute("d", performed === null ? "" : `M${polar(performed, 13)}L${polar(performed, 20)}`);
  };
  return [svg("svg", { viewBox: "0 0 44 40", "aria-hidden": true }, parts, lit, moved, needle, mark), show];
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
  const fresh = { lfos: "A new LFO", envelopes: "A new envelope", macros: "A new macro" };
  menu(anchor, `Modulate ${spec.label.toLowerCase()} by`, [
    ...Object.entries(fresh).map(([list, text]) => [text, () => addSourceAndRoute(spec, path, list, newGesture())]),
    ...sourcesFor(path).map((source) => [words(source), () => addRoute(spec, path, source)]),
  ]);
}

function offerMenu(anchor, spec, path, type) {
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
    routesTo(path).length && ["Remove modulation", () => removeRoutes(path)],
  ];
  menu(anchor, spec.label, items, `${spec.about} ${limits}`);
}

export function knob(spec, path, { name = spec.label, isFader = false } = {}) {
  const current = () => get(path) ?? (spec.optional ? null : spec.default);
  const [face, show] = isFader ? slide() : dial();
  const about = { "aria-label": name, "aria-valuemin": spec.low, "aria-valuemax": spec.high, title: spec.about };
  const grip = h("div.grip", { role: "slider", tabindex: 0, "data-key": path, ...about }, face);
  const reading = h("span.reading", { onclick: () => type() });
  const openMenu = () => offerMenu(grip, spec, path, type);
  const more = iconButton("menu", `${name}: MIDI learn and modulation`, openMenu, { tabindex: -1 });
  const midiReading = h("span.midi-reading", { "aria-hidden": true });
  const parts = [h("span.name", {}, spec.label), grip, reading, midiReading, more];
  const element = h(isFader ? "div.knob.fader" : "div.knob", {}, parts);
  const move = (value, gesture) => value !== current() && set(path, value, gesture);

  const type = (first) => typeValue(element, { spec, name, old: current(), first, home: grip, take: move });

  function step(count, isFine) {
    const value = current() ?? spec.travel.low;
    const { share, value: at } = travel(spec, value);
    if (spec.whole) return move(clamp(value + count, spec.low, spec.high));
    let distance = (count / 100) * (isFine ? FINE : 1);
    while (at(share(value) + distance) === value && Math.abs(distance) < 1) distance *= 2;
    return move(at(share(value) + distance));
  }

  draggable(grip, (down) => {
    const [{ share, value }, gesture] = [travel(spec, current()), newGesture()];
    const pixels = isFader ? face.clientHeight : DRAG_PIXELS;
    let [last, position] = [down, share(current() ?? spec.travel.low)];
    return {
      move(event) {
        const distance = last.clientY - event.clientY + (isFader ? 0 : event.clientX - last.clientX);
        [last, position] = [event, clamp(position + (distance / pixels) * (event.shiftKey ? FINE : 1), 0, 1)];
        if (distance) move(value(position), gesture);
      },
    };
  });
  onWheel(grip, (direction, isFine) => step(direction * (spec.whole ? 1 : 2), isFine));
  grip.addEventListener("dblclick", () => move(spec.default));
  element.addEventListener("contextmenu", (event) => {
    event.preventDefault();
    openMenu();
  });
  grip.addEventListener("keydown", (event) => {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key in STEPS) step(STEPS[key], event.shiftKey);
    else if (key === "Home" || key === "End") move(key === "Home" ? spec.travel.low : spec.travel.high);
    else if (key === "Delete" || key === "Backspace") move(spec.default);
    else if (key === "Enter") type();
    else if (/^[\d.-]$/.test(key)) type(key);
    else if (key === " ") openMenu();
    else return;
    event.preventDefault();
  });

  return following(element, () => {
    const value = current();
    const { share } = travel(spec, value);
    const [shown, isBipolar] = [value ?? spec.travel.low, spec.travel.low === -spec.travel.high];
    const performed = store.performance?.[path] ?? null; // where MIDI has moved it, apart from the session
    const far = share(routesTo(path).reduce(reach, shown));
    show(share(shown), performed === null ? null : share(performed), isBipolar ? share(0) : 0, far);
    reading.textContent = value == null && (spec.whole || spec.unit === "key") ? "auto" : format(value, spec.unit);
    midiReading.textContent = performed === null ? "" : format(performed, spec.unit);
    const byMidi = performed === null ? "" : `, moved by MIDI to ${midiReading.textContent}`;
    grip.title = performed === null ? spec.about : `${reading.textContent}${byMidi}. ${spec.about}`;
    grip.setAttribute("aria-valuenow", shown);
    grip.setAttribute("aria-valuetext", reading.textContent + byMidi);
    element.classList.toggle("off", value == null);
    element.classList.toggle("learning", store.status.learning === path);
    element.classList.toggle("learned", path in store.status.learned);
  });
}
