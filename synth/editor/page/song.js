// A MIDI file: its transport, and an instrument, mute and solo for each of its channels.

import { button, clamp, draggable, h, icon, shareOf, surface } from "./dom.js";
import { downloadList } from "./downloads.js";
import { filePicker } from "./files.js";
import { following } from "./live.js";
import { meter } from "./meters.js";
import { menu } from "./overlays.js";
import { ask, change, choosePart, emit, get, on, settled, store } from "./store.js";
import { clock } from "./units.js";

const MIDI_FILES = ".mid,.midi,.kar,.rmi";
const FORMATS = [".wav", ".flac", ".ogg", ".mp3"];
const STEPS_S = { ArrowLeft: -5, ArrowRight: 5, PageDown: -30, PageUp: 30, Home: -Infinity, End: Infinity };
const [OWN, PICKED] = ["", "."]; // as values in a channel's list; no preset has these names

let songParts = {}; // by channel
let aim = null; // the place that is being dragged to or sought, in seconds
let sought = null; // the last aim that was sent

const place = () => store.status.song ?? { seconds: 0, is_playing: false, is_looping: false };
const shownSeconds = () => aim?.seconds ?? place().seconds;

function aimAt(seconds) {
  aim = { seconds: clamp(seconds, 0, store.song?.length_s ?? 0) };
  emit("values");
}

async function seek() {
  if (!aim || aim === sought) return;
  const mine = (sought = aim);
  await ask("seek_song", mine);
  if (aim === mine) aim = null;
  emit("values");
}

/** A click or a drag along `element` moves through the song, which follows when the pointer is let go. */
function seeking(element) {
  draggable(element, (down) => {
    const move = (event) => aimAt(shareOf(element, event)[0] * store.song.length_s);
    move(down);
    return { move, end: seek };
  });
  return element;
}

function positionBar({ length_s }) {
  const limits = { "aria-valuemin": 0, "aria-valuemax": Math.ceil(length_s) };
  const attributes = { role: "slider", tabindex: 0, "aria-label": "Position", "data-key": "position", ...limits };
  const element = seeking(h("div.position", attributes, h("i")));
  element.addEventListener("keydown", (event) => {
    if (!(event.key in STEPS_S)) return;
    event.preventDefault();
    aimAt(shownSeconds() + STEPS_S[event.key]);
    if (!event.repeat) seek();
  });
  element.addEventListener("keyup", (event) => event.key in STEPS_S && seek());
  return following(element, () => {
    element.setAttribute("aria-valuenow", Math.floor(shownSeconds()));
    element.setAttribute("aria-valuetext", clock(shownSeconds()));
  });
}

/** Opens with the whole library only when it is used, as that may have thousands of entries. */
function instrumentChoice(channel, { parts: [part], own_title, is_picked }) {
  const { title } = store.status.parts[part];
  const option = (value, text) => h("option", { value }, text);
  const attributes = { "aria-label": `Instrument of channel ${channel}`, "data-key": `channel ${channel}` };
  const own = option(OWN, `Song's own: ${is_picked ? own_title : title}`);
  const element = h("select", attributes, own, is_picked && option(PICKED, title));
  const shown = (element.value = is_picked ? PICKED : OWN);
  const fill = () => {
    const instruments = store.presets.entries.filter((entry) => !entry.is_session && !entry.is_broken);
    for (const [label, entries] of Map.groupBy(instruments, (entry) => entry.bank)) {
      const options = entries.map((entry) => option(entry.name, entry.title));
      element.append(h("optgroup", { label }, options));
    }
  };
  element.addEventListener("focus", fill, { once: true });
  element.addEventListener("change", async () => {
    const name = element.value;
    if (name === PICKED) return;
    const { error } = await (name === OWN ? ask("follow_song", { channel }) : ask("load", { name, part }));
    if (error) element.value = shown;
  });
  return element;
}

function lane(activity) {
  const canvas = h("canvas.lane", { "aria-hidden": true });
  new ResizeObserver(() => {
    const [context, width, height] = surface(canvas);
    const step = width / activity.length;
    activity.forEach((keys, index) => {
      for (const key of keys)
        context.fillRect(index * step, height * (1 - (key - 20) / 90), Math.max(step - 0.5, 1), 1.5);
    });
  }).observe(canvas);
  return seeking(canvas);
}

/** The mixer's own switch, for all parts on the channel. */
function flag(channel, parts, key, text, label) {
  const paths = parts.map((part) => `parts.${part}.${key}`);
  const isOn = () => paths.every(get);
  const flip = () => change(Object.fromEntries(paths.map((path) => [path, !isOn()])));
  const attributes = { class: key, "aria-label": `${label} channel ${channel}`, "data-key": `${key} ${channel}` };
  const element = button(text, flip, attributes);
  return following(element, () => element.setAttribute("aria-pressed", isOn()));
}

function channelRow({ channel, activity }) {
  const { parts = [] } = songParts[channel] ?? {};
  const edit = () => {
    choosePart(parts[0]);
    emit("view", "Sound");
  };
  if (!parts.length) {
    const hint = h("span.hint", {}, songParts[channel] ? "No part listens here" : "Loading…");
    return h("div.channel", {}, h("b", {}, channel), hint, h("span"), lane(activity));
  }
  return h(
    "div.channel",
    {},
    h("b", {}, channel),
    instrumentChoice(channel, songParts[channel]),
    h("div.flags", {}, flag(channel, parts, "muted", "M", "Mute"), flag(channel, parts, "solo", "S", "Solo")),
    lane(activity),
    meter(parts[0]),
    button("Edit", edit, { "aria-label": `Edit channel ${channel}` }),
  );
}

function exportButton() {
  const start = (suffix) => settled().then(() => ask("export_song", { suffix }));
  const formats = FORMATS.map((suffix) => [suffix.slice(1).toUpperCase(), () => start(suffix)]);
  const press = () => (store.status.export_share == null ? menu(element, "Export as", formats) : ask("cancel_export"));
  const element = button("", press, { "data-key": "export" });
  return following(element, () => {
    const share = store.status.export_share;
    const text = share == null ? "Export…" : `Cancel export (${Math.round(100 * share)} %)`;
    if (element.textContent !== text) element.textContent = text;
  });
}

function transport(song) {
  const toggle = () => ask(place().is_playing ? "pause_song" : "play_song");
  const play = h("button.primary", { "data-key": "play", onclick: toggle });
  const stop = button([icon("stop"), "Stop"], () => ask("stop_song"), { "data-key": "stop" });
  const flip = () => ask("loop_song", { is_looping: !place().is_looping });
  const loop = h("button.switch", { role: "switch", "data-key": "loop", onclick: flip }, "Loop");
  const time = h("span.time");
  const tools = [filePicker("Another file…", MIDI_FILES), exportButton()];
  return following(h("div.transport", {}, play, stop, loop, h("h2", {}, song.name), time, tools), () => {
    const verb = place().is_playing ? "Pause" : "Play";
    if (play.textContent !== verb) play.replaceChildren(icon(verb.toLowerCase()), verb);
    loop.setAttribute("aria-checked", place().is_looping);
    time.textContent = `${clock(shownSeconds())} / ${clock(song.length_s)}`;
  });
}

export function songView() {
  const { song } = store;
  if (!song) {
    const about = h("p", {}, "Pick an instrument for each channel, play it, and export it as audio.");
    const picker = filePicker("Choose a file…", MIDI_FILES);
    return h("div.drop", {}, h("h2", {}, "Drop a MIDI file here"), about, picker, downloadList());
  }
  const ruler = h("div.channel.ruler", {}, positionBar(song));
  const channels = h("div.channels", { "data-key": "channels" }, ruler, song.channels.map(channelRow));
  const element = h("div.song.source", {}, transport(song), channels, downloadList());
  return following(element, () =>
    element.style.setProperty("--played", `${Math.min((100 * shownSeconds()) / song.length_s, 100)}%`),
  );
}

on("hello", () => ([songParts, aim] = [{}, null]));
on("song_parts", ({ parts }) => {
  songParts = parts;
  emit("shape");
});
