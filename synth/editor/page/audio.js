// An audio file through the effects of the chosen part's instrument.

import { h, labelled, select } from "./dom.js";
import { cards, column, fieldOf } from "./fields.js";
import { AUDIO_FILES, filePicker } from "./files.js";
import { addButton, modelOf } from "./lists.js";
import { following } from "./live.js";
import { ask, emit, get, instrumentPath, on, store } from "./store.js";
import { clock } from "./units.js";

const FORMATS = [".wav", ".flac", ".aiff", ".ogg", ".mp3"].map((suffix) => [suffix, suffix.slice(1).toUpperCase()]);

const options = { suffix: null, widen: false };
const player = h("audio", { controls: true, preload: "metadata", "aria-label": "The result" }); // it outlives a redraw
let audio = null;

const process = () => ask("process_audio", { part: store.part, ...options });

function sourceFacts({ length_s, sample_rate, channels }) {
  const layout = { 1: "mono", 2: "stereo" }[channels] ?? `${channels} channels`;
  return [length_s != null && clock(length_s), `${sample_rate / 1000} kHz`, layout].filter(Boolean).join(" · ");
}

function settings({ channels }) {
  const choose = (suffix) => {
    options.suffix = suffix;
    emit("values");
  };
  const format = select([[null, "As the file"], ...FORMATS], options.suffix, choose, { "data-key": "format" });
  const flip = () => {
    options.widen = !options.widen;
    emit("shape");
  };
  const attributes = { role: "switch", "aria-checked": options.widen, "data-key": "widen", onclick: flip };
  const run = h("button.primary", {
    "data-key": "apply",
    onclick: () => (store.status.audio_share == null ? process() : ask("stop_audio")),
  });
  const progress = h("progress", { "aria-label": "Progress" });
  const widen = channels === 1 && h("button.switch", attributes, "Make stereo");
  return following(h("div.toolbar", {}, labelled("Format", format), widen, run, progress), () => {
    const share = store.status.audio_share;
    run.textContent = share == null ? "Apply effects" : "Stop";
    [progress.hidden, progress.value] = [share == null, share ?? 0];
  });
}

function resultCard({ name, number, length_s, peak_db, effects, warnings, suffix, widen }) {
  const spec = fieldOf("Instrument", "effects").item;
  const chain = effects.map((type) => modelOf(spec, { type }).title).join(" → ");
  const peak = peak_db == null ? "silent" : `peak ${peak_db.toFixed(1)} dBFS`;
  const caution = h("p.caution", {}, "Out of date: the settings have changed. Press Apply effects for a new result.");
  const download = h("a.download", { href: `result/${number}`, download: name });
  const element = h(
    "section.card",
    { "aria-label": "Result" },
    h("header", {}, h("h3", {}, name)),
    h("p.facts", {}, `${chain || "No effects: add one with +, and apply it"} · ${clock(length_s)} · ${peak}`),
    warnings.map((text) => h("p.caution", {}, text)),
    caution,
    h("div.toolbar", {}, player, download),
  );
  return following(element, () => {
    const hasSameOptions = suffix === options.suffix && widen === options.widen;
    const isFresh = hasSameOptions && store.status.audio_fresh_parts.includes(store.part);
    caution.hidden = isFresh;
    element.classList.toggle("stale", !isFresh);
    download.textContent = isFresh ? "Download" : "Download the old result";
  });
}

export function audioView() {
  if (!audio) {
    const about = h("p", {}, "It runs through the effects of this part's instrument, and you download the result.");
    return h("div.drop", {}, h("h2", {}, "Drop an audio file here"), about, filePicker("Choose a file…", AUDIO_FILES));
  }
  const { source, result, error } = audio;
  const [spec, path] = [fieldOf("Instrument", "effects"), `${instrumentPath()}.effects`];
  const file = h(
    "section.card",
    { "aria-label": "Source" },
    h("header", {}, h("h3", {}, source.name)),
    h("p.facts", {}, sourceFacts(source)),
    settings(source),
    error && h("p.problem", { role: "alert" }, error),
  );
  const chain = get(path)?.length ? cards(spec, path) : h("p.hint", {}, "No effects yet. Add one with +.");
  return h(
    "div.columns.audio",
    {},
    column("source", "Audio file", filePicker("Another file…", AUDIO_FILES), file, result && resultCard(result)),
    column("effects", `Effects of part ${store.part + 1}`, get(path) && addButton(spec, path, "effect"), chain),
  );
}

function show(news) {
  audio = news;
  if (audio?.result) {
    player.src = `result/${audio.result.playable}`;
    Object.assign(options, { suffix: audio.result.suffix, widen: audio.result.widen });
  } else if (player.src) {
    player.removeAttribute("src");
    player.load();
  }
  emit("shape");
}

on("panic", () => player.pause());
on("hello", () => show(null));
on("audio_file", (message) => show(message.audio));
on("audio_opened", () => {
  emit("view", "Audio");
  process();
});
