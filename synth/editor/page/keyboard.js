// Playing from the page: keys, wheels and an XY pad. All show the synthesizer's state, wherever that came from.

import { ARROWS, button, clamp, draggable, h, labelled, range, select, shareOf } from "./dom.js";
import { following } from "./live.js";
import { scopes } from "./meters.js";
import { CONTROLLER_NAMES, channelState } from "./performance.js";
import { emit, on, partChannel, tell } from "./store.js";
import { noteName } from "./units.js";

const COMPUTER_KEYS = [..."AWSEDFTGYHUJKOLP"].map((letter) => `Key${letter}`).concat("Semicolon");
const KEY_COUNT = 49;
const PAD_CONTROLLERS = [74, 71, 1, 2, 10, 11, 73, 72, 16, 17];
const RESTING = { 1: 0, 2: 0, 11: 127, 16: 0, 17: 0 }; // where a controller stands until it is sent; others at 64
const ECHO_MS = 300; // by then the synthesizer has reported a move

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

/** A spot that moves in one or two directions. `report` gets its shares, and `heard` gives the synthesizer's. */
function touchSurface(kind, label, rest, heard, report, { springs = false } = {}) {
  const spot = h("i");
  const element = h(`div.${kind}`, { role: "slider", tabindex: 0, "aria-label": label, title: label }, spot);
  let [position, awaitingEcho] = [rest(), null];
  const show = (shares) => {
    position = shares.map((share) => clamp(share, 0, 1));
    spot.style.setProperty("--x", position[0]);
    spot.style.setProperty("--y", position[1]);
    element.setAttribute("aria-valuenow", Math.round(100 * position[1]));
  };
  const moveTo = (shares) => {
    show(shares);
    report(...position);
    clearTimeout(awaitingEcho);
    awaitingEcho = setTimeout(() => {
      awaitingEcho = null;
      element.refresh();
    }, ECHO_MS);
  };
  let isKeyed = false; // an arrow key holds it
  const letGo = () => {
    isKeyed = false;
    if (springs) moveTo(rest());
  };
  draggable(element, (down) => {
    moveTo(shareOf(element, down));
    return { move: (event) => moveTo(shareOf(element, event)), end: letGo };
  });
  element.addEventListener("dblclick", () => moveTo(rest()));
  element.addEventListener("blur", () => isKeyed && letGo());
  element.addEventListener("keyup", (event) => event.key in ARROWS && letGo());
  element.addEventListener("keydown", (event) => {
    if (!(event.key in ARROWS)) return;
    event.preventDefault();
    isKeyed = true;
    moveTo(position.map((share, axis) => share + ARROWS[event.key][axis] / 16));
  });
  return following(element, () => awaitingEcho || show(heard()));
}

function gestures() {
  const control = (number, share) => send(0xb0, number, Math.round(127 * share));
  const bend = (_, share) => {
    const value = Math.min(Math.round(16384 * share), 16383);
    send(0xe0, value & 127, value >> 7);
  };
  const resting = (number) => (RESTING[number] ?? 64) / 127;
  const heard = (number) => (channelState(player.channel).controllers[number] ?? 127 * resting(number)) / 127;
  const heardBend = () => [0.5, (1 + channelState(player.channel).bend) / 2];
  const axes = [74, 71];
  const options = PAD_CONTROLLERS.map((number) => [number, CONTROLLER_NAMES[number] ?? `CC ${number}`]);
  const axisChoice = (name, axis) => {
    const choose = (number) => {
      axes[axis] = number;
      emit("values");
    };
    return labelled(name, select(options, axes[axis], choose));
  };
  const movePad = (...shares) => shares.forEach((share, axis) => control(axes[axis], share));
  const moveWheel = (_, share) => control(1, share);
  return [
    touchSurface("wheel", "Pitch wheel", () => [0.5, 0.5], heardBend, bend, { springs: true }),
    touchSurface("wheel", "Mod wheel", () => [0.5, 0], () => [0.5, heard(1)], moveWheel),
    touchSurface("pad", "XY pad", () => axes.map(resting), () => axes.map(heard), movePad),
    h("div.axes", {}, ["X", "Y"].map(axisChoice)),
  ];
}

export function playPanel() {
  const choose = (name, options, after) =>
    select(options, player[name], (value) => {
      player[name] = value;
      after?.();
      emit("values");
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
on("panic", releaseAll);
on("closed", () => emit("notes", { notes: [] }));
on("notes", ({ notes }) => {
  incoming = notes;
  light();
});
