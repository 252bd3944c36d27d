// Playing from the page: keys, wheels and an XY pad. The keys also show the notes that arrive from elsewhere.

import { ARROWS, button, clamp, draggable, h, labelled, range, select, shareOf } from "./dom.js";
import { scopes } from "./meters.js";
import { on, partChannel, tell } from "./store.js";
import { noteName } from "./units.js";

const COMPUTER_KEYS = [..."AWSEDFTGYHUJKOLP"].map((letter) => `Key${letter}`).concat("Semicolon");
const KEY_COUNT = 49;
const PAD_CONTROLLERS = {
  74: "Cutoff",
  71: "Resonance",
  1: "Mod wheel",
  2: "Breath",
  10: "Pan",
  11: "Expression",
  73: "Attack",
  72: "Release",
  16: "CC 16",
  17: "CC 17",
};

const player = { octave: 4, velocity: 100, channel: 0 };
const held = new Map(); // by pointer or computer key: [channel, note]
const keys = h("div.keys", {
  role: "group",
  "aria-label": "Keyboard: play with the keys A to L; Z and X change octave",
  tabindex: 0,
});
let incoming = [];

const send = (status, first, second, channel = player.channel) =>
  tell("midi", { data: [status + channel, first, second] });
const isBlack = (note) => [1, 3, 6, 8, 10].includes(note % 12);

function light() {
  const down = new Set([...incoming, ...[...held.values()].map(([, note]) => note)]);
  for (const key of keys.children) key.classList.toggle("down", down.has(Number(key.dataset.note)));
}

/** Presses a key for a pointer or a computer key. With no note, it releases that key. */
function press(finger, note) {
  const [channel, old] = held.get(finger) ?? [];
  if (old === note) return;
  if (held.delete(finger)) send(0x80, old, 64, channel);
  if (note <= 127) {
    held.set(finger, [player.channel, note]);
    send(0x90, note, player.velocity);
  }
  light();
}

const releaseAll = () => [...held.keys()].forEach((finger) => press(finger));

function layKeys() {
  const notes = range(KEY_COUNT).map((index) => 12 * (player.octave - 1) + index);
  const key = (note) =>
    h(`div.${isBlack(note) ? "black" : "white"}`, { "data-note": note }, note % 12 === 0 && noteName(note));
  keys.replaceChildren(...notes.map(key));
  light();
}

draggable(keys, (down) => {
  const move = (event) => {
    const note = document.elementFromPoint(event.clientX, event.clientY)?.dataset.note;
    press(down.pointerId, note && Number(note));
  };
  move(down);
  return { move, end: () => press(down.pointerId) };
});

/** A spot that moves in one or two directions. `report` gets its shares. */
function touchSurface(kind, label, rest, report, { springs = false } = {}) {
  const spot = h("i");
  const element = h(`div.${kind}`, { role: "slider", tabindex: 0, "aria-label": label, title: label }, spot);
  let position;
  const show = (shares) => {
    position = shares.map((share) => clamp(share, 0, 1));
    spot.style.setProperty("--x", position[0]);
    spot.style.setProperty("--y", position[1]);
    element.setAttribute("aria-valuenow", Math.round(100 * position[1]));
  };
  const moveTo = (shares) => {
    show(shares);
    report(...position);
  };
  const letGo = () => springs && moveTo(rest);
  draggable(element, (down) => {
    moveTo(shareOf(element, down));
    return { move: (event) => moveTo(shareOf(element, event)), end: letGo };
  });
  element.addEventListener("dblclick", () => moveTo(rest));
  element.addEventListener("keyup", (event) => event.key in ARROWS && letGo());
  element.addEventListener("keydown", (event) => {
    if (!(event.key in ARROWS)) return;
    event.preventDefault();
    moveTo(position.map((share, axis) => share + ARROWS[event.key][axis] / 16));
  });
  show(rest);
  return element;
}

function gestures() {
  const control = (number, share) => send(0xb0, number, Math.round(127 * share));
  const bend = (_, share) => {
    const value = Math.min(Math.round(16384 * share), 16383);
    send(0xe0, value & 127, value >> 7);
  };
  const axes = [74, 71];
  const options = Object.entries(PAD_CONTROLLERS).map(([number, name]) => [Number(number), name]);
  const axisChoice = (name, axis) =>
    labelled(
      name,
      select(options, axes[axis], (number) => (axes[axis] = number)),
    );
  return [
    touchSurface("wheel", "Pitch wheel", [0.5, 0.5], bend, { springs: true }),
    touchSurface("wheel", "Mod wheel", [0.5, 0], (_, share) => control(1, share)),
    touchSurface("pad", "XY pad", [0.5, 0.5], (...shares) =>
      shares.forEach((share, axis) => control(axes[axis], share)),
    ),
    h("div.axes", {}, ["X", "Y"].map(axisChoice)),
  ];
}

export function playPanel() {
  const choose = (name, options, after) =>
    select(options, player[name], (value) => {
      player[name] = value;
      after?.();
    });
  const octave = choose(
    "octave",
    range(7).map((index) => [index + 1, `C${index + 1}`]),
    layKeys,
  );
  const channel = choose(
    "channel",
    range(16).map((index) => [index, index + 1]),
  );
  const velocity = h("input", { type: "range", min: 1, max: 127, value: player.velocity });
  velocity.addEventListener("input", () => (player.velocity = Number(velocity.value)));
  let followed; // a channel that was picked here holds until the part's changes
  const followPart = () => (channel.selectedIndex = player.channel = followed = partChannel());
  on("part", followPart);
  for (const type of ["hello", "patch"]) on(type, () => partChannel() === followed || followPart());
  followPart();

  addEventListener("keydown", (event) => {
    const isTyping = event.target.matches("input:not([type=range])") || event.target.closest("dialog");
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
    const [index, shift] = [COMPUTER_KEYS.indexOf(event.code), { KeyZ: -1, KeyX: 1 }[event.code]];
    if (index < 0 && !shift) return;
    event.preventDefault();
    if (event.repeat) return;
    if (!shift) return press(event.code, 12 * (player.octave + 1) + index);
    player.octave = clamp(player.octave + shift, 1, 7);
    octave.selectedIndex = player.octave - 1;
    layKeys();
  });
  layKeys();
  const panic = button("Panic", () => tell("panic"), { title: "Silence everything" });
  const settings = h(
    "div.settings",
    {},
    labelled("Octave", octave),
    labelled("Channel", channel),
    labelled("Velocity", velocity),
    panic,
  );
  return [h("div.gestures", {}, gestures()), h("div.manual", {}, settings, keys), h("div.scopes", {}, scopes())];
}

addEventListener("keyup", (event) => press(event.code));
addEventListener("blur", releaseAll);
on("notes", ({ notes }) => {
  incoming = notes;
  light();
});
