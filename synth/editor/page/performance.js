// What MIDI has moved, apart from the session. Knobs show it by themselves; lists and switches are marked here.

import { button, h } from "./dom.js";
import { following } from "./live.js";
import { ask, emit, on, partChannel, store, tell } from "./store.js";
import { words } from "./units.js";

export const CONTROLLER_NAMES = {
  1: "Mod wheel",
  2: "Breath",
  5: "Glide time",
  7: "Volume",
  10: "Pan",
  11: "Expression",
  64: "Sustain pedal",
  65: "Portamento",
  66: "Sostenuto",
  67: "Soft pedal",
  68: "Legato",
  71: "Resonance",
  72: "Release",
  73: "Attack",
  74: "Cutoff",
  75: "Bandwidth",
  76: "Modulation",
  91: "Reverb",
  93: "Chorus",
};

const AT_REST = { controllers: {}, bend: 0, pressure: null };
const isPedal = (number) => number >= 64 && number <= 68;
const isBank = (number) => number === 0 || number === 32;

let channels = [];
let panics = null; // as last counted by the server

/** A channel's controllers, bend and pressure. It counts from 0. */
export const channelState = (channel) => channels[channel] ?? AT_REST;

function readings({ controllers, bend, pressure }) {
  const reading = (number, value) => (isPedal(number) ? (value >= 64 ? "on" : "off") : value);
  const numbers = Object.keys(controllers).map(Number).filter((number) => !isBank(number));
  return [
    ...numbers.map((number) => [CONTROLLER_NAMES[number] ?? `CC ${number}`, reading(number, controllers[number])]),
    ...(bend ? [["Pitch wheel", `${Math.round(100 * bend)} %`]] : []),
    ...(pressure ? [["Pressure", pressure]] : []),
  ];
}

/** All that MIDI has sent on the chosen part's channel, also what has no knob of its own. */
export function performanceCard() {
  const list = h("dl.performed");
  const reset = button("Reset", () => ask("end_performance"), {
    title: "Ends all notes, and undoes what MIDI has moved on every channel",
    "aria-label": "Reset what MIDI has moved",
  });
  const header = h("header", {}, h("h3", {}, "Moved by MIDI"), reset);
  let shown;
  return following(h("section.card", { "aria-label": "Moved by MIDI" }, header, list), () => {
    const rows = readings(channelState(partChannel()));
    if (!rows.length) rows.push([`Nothing on channel ${partChannel() + 1}`, ""]);
    if (shown === JSON.stringify(rows)) return;
    shown = JSON.stringify(rows);
    list.replaceChildren(...rows.flatMap(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]));
  });
}

function markListsAndSwitches() {
  for (const marked of document.querySelectorAll("[data-midi]")) delete marked.dataset.midi;
  for (const [path, value] of Object.entries(store.performance ?? {})) {
    if (typeof value === "number") continue;
    for (const shown of [path, path.replace(".instrument.", ".")]) {
      const control = document.querySelector(`#view [data-key="${shown}"]`);
      const text = typeof value === "boolean" ? (value ? "On" : "Off") : words(value);
      if (control) (control.closest("label") ?? control).dataset.midi = text;
    }
  }
}

on("hello", () => ([channels, store.performance, panics] = [[], {}, null]));
on("performance", (message) => {
  [channels, store.performance] = [message.channels, message.moved];
  markListsAndSwitches();
});
on("changing", (changes) => {
  for (const path in changes) if (path in store.performance) tell("take_back", { path });
});
on("panics", ({ count }) => {
  if (panics !== null) emit("panic");
  panics = count;
});
new MutationObserver(markListsAndSwitches).observe(document.getElementById("view"), { childList: true });
