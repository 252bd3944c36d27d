// A MIDI file: an instrument for each of its channels, playing and exporting.

import { button, h, icon, surface } from "./dom.js";
import { filePicker } from "./files.js";
import { following } from "./live.js";
import { meter } from "./meters.js";
import { menu } from "./overlays.js";
import { ask, choosePart, emit, store } from "./store.js";
import { clock } from "./units.js";

const MIDI_FILES = ".mid,.midi,.kar,.rmi";

/** Opens with the whole library only when it is used, as that may have thousands of entries. */
function instrumentChoice(part, channel) {
  const { title, preset } = store.status.parts[part];
  const attributes = { "aria-label": `Instrument of channel ${channel}`, "data-key": `channel ${channel}` };
  const element = h("select", attributes, h("option", {}, title));
  const fill = () => {
    const instruments = store.presets.entries;
    for (const [bank, entries] of Map.groupBy(instruments, (entry) => entry.bank)) {
      element.append(
        h(
          "optgroup",
          { label: bank },
          entries.map((entry) => h("option", { value: entry.name }, entry.title)),
        ),
      );
    }
    if (preset) element.value = preset;
  };
  element.addEventListener("focus", fill, { once: true });
  element.addEventListener("change", () => element.selectedIndex && ask("load", { name: element.value, part }));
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
  return canvas;
}

function channelRow({ channel, activity }) {
  const part = store.session.parts.findIndex((each, index) => each.enabled && (each.channel ?? index + 1) === channel);
  const edit = () => {
    choosePart(part);
    emit("view", "Sound");
  };
  const choice = part < 0 ? h("span.hint", {}, "No part listens here") : instrumentChoice(part, channel);
  const tools = part >= 0 && [meter(part), button("Edit", edit, { "aria-label": `Edit channel ${channel}` })];
  return h("div.channel", {}, h("b", {}, channel), choice, lane(activity), tools);
}

export function songView() {
  const { song } = store;
  if (!song) {
    const about = h("p", {}, "Pick an instrument for each channel, play it, and export it as audio.");
    return h("div.drop", {}, h("h2", {}, "Drop a MIDI file here"), about, filePicker("Choose a file…", MIDI_FILES));
  }
  const play = h("button.primary", {
    "data-key": "play",
    onclick: () => ask(store.status.song_s == null ? "play_song" : "stop_song"),
  });
  const time = h("span.time");
  const formats = [".wav", ".flac", ".ogg", ".mp3"].map((suffix) => [
    suffix.slice(1).toUpperCase(),
    () => ask("export_song", { suffix }),
  ]);
  const exporting = button("", (event) => menu(event.currentTarget, "Export as", formats), { "data-key": "export" });
  const bar = h(
    "div.transport",
    {},
    play,
    h("h2", {}, song.name),
    time,
    filePicker("Another file…", MIDI_FILES),
    exporting,
  );
  const element = h(
    "div.song.source",
    {},
    bar,
    h("div.channels", { "data-key": "channels" }, song.channels.map(channelRow)),
  );
  return following(element, () => {
    const { song_s, export_share } = store.status;
    const verb = song_s == null ? "Play" : "Stop";
    if (play.textContent !== verb) play.replaceChildren(icon(verb.toLowerCase()), verb);
    time.textContent = `${clock(song_s ?? 0)} / ${clock(song.length_s)}`;
    element.style.setProperty("--played", `${Math.min((100 * (song_s ?? 0)) / (song.length_s || 1), 100)}%`);
    exporting.textContent = export_share == null ? "Export…" : `Exporting ${Math.round(100 * export_share)}%`;
    exporting.disabled = export_share != null;
  });
}
