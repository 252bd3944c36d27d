// The window: its top bar, and the view that is on show.

import { audioView } from "./audio.js";
import { browserPanel, stepPreset } from "./browser.js";
import { button, drags, h, iconButton, present, range, redraw, select } from "./dom.js";
import { playPanel } from "./keyboard.js";
import { following } from "./live.js";
import { meter } from "./meters.js";
import { mixerView } from "./mixer.js";
import { modulationView } from "./modulation.js";
import { notice } from "./overlays.js";
import { watchPictures } from "./picture.js";
import { unsavedWorkButton } from "./recovery.js";
import { offerSave } from "./save.js";
import { songView } from "./song.js";
import { soundView } from "./sound.js";
import { isListening, listen } from "./speaker.js";
import { stageView } from "./stage.js";
import { ask, choosePart, connect, emit, holdWhile, on, store, tell } from "./store.js";
import "./touch.js";
import { clock } from "./units.js";

const VIEWS = {
  Sound: soundView,
  Modulation: modulationView,
  Mixer: mixerView,
  Song: songView,
  Stage: stageView,
  Audio: audioView,
};

const byId = (id) => document.getElementById(id);
let view = sessionStorage.view in VIEWS ? sessionStorage.view : "Sound";
let [isStale, isBuilt, isStreamed] = [false, false, false];
let unfinished; // an input that holds typing which has not been entered yet

/** A drag, a click, an open list or typing would lose its element. `:is` lets a browser pass over `:open`. */
const isInUse = () =>
  drags.count > 0 ||
  document.activeElement === unfinished ||
  byId("view").querySelector(":is(:active, select:open, .knob input:focus, .entry-hint:focus-within)");

function drawWhenFree() {
  if (!isStale) return;
  if (isInUse()) return requestAnimationFrame(drawWhenFree);
  isStale = false;
  redraw(byId("view"), VIEWS[view]);
  watchPictures();
}

function navigation() {
  const tab = (name) => {
    const element = button(name, () => emit("view", name));
    return following(element, () => element.setAttribute("aria-pressed", name === view));
  };
  return h("nav", { "aria-label": "Views" }, Object.keys(VIEWS).map(tab));
}

function presetDisplay() {
  const part = select(
    range(16).map((index) => [index, `Part ${index + 1}`]),
    store.part,
    choosePart,
    { "aria-label": "Part", title: "The page counts parts from 1. Files and commands count them from 0." },
  );
  const [title, state] = [h("h1"), h("small.unsaved")];
  const steps = [
    iconButton("previous", "Previous preset", () => stepPreset(-1)),
    iconButton("next", "Next preset", () => stepPreset(1)),
  ];
  return following(h("div.display", {}, part, steps[0], h("div.title", {}, title, state), steps[1]), () => {
    const { parts, is_unsaved } = store.status;
    part.selectedIndex = store.part;
    title.textContent = parts[store.part].title;
    state.textContent = parts[store.part].is_unsaved ? "unsaved" : is_unsaved ? "session unsaved" : "";
    document.title = `${is_unsaved ? "• " : ""}${title.textContent} · Halosynth`;
  });
}

function history() {
  const [undo, redo] = ["Undo", "Redo"].map((verb) =>
    iconButton(verb.toLowerCase(), verb, () => ask(verb.toLowerCase())),
  );
  const save = h("button.primary", { onclick: offerSave }, "Save");
  return following(h("div.tools", {}, undo, redo, unsavedWorkButton(), save), () => {
    undo.setAttribute("aria-disabled", !store.status.can_undo);
    redo.setAttribute("aria-disabled", !store.status.can_redo);
  });
}

function recorder() {
  const record = iconButton("record", "Record", () => ask(store.status.recording ? "stop_recording" : "record"));
  const pause = iconButton("pause", "Pause recording", () => ask("pause_recording"));
  const time = h("span.time");
  return following(h("div.tools.recorder", {}, record, pause, time), () => {
    const { recording } = store.status;
    record.setAttribute("aria-pressed", Boolean(recording));
    pause.setAttribute("aria-pressed", Boolean(recording?.is_paused));
    pause.hidden = time.hidden = !recording;
    time.textContent = clock(recording?.seconds ?? 0);
  });
}

function health() {
  const [load, hear] = [h("span", {}, "DSP 0%"), button("Click for sound", listen, { class: "hear" })];
  on("meters", ({ load: share, voices, dropouts }) => {
    const count = dropouts ? `${dropouts}\u00a0dropped` : `${voices}\u00a0${voices === 1 ? "voice" : "voices"}`;
    load.textContent = `DSP ${Math.round(100 * share)}% · ${count}`;
  });
  following(hear, () => (hear.hidden = !isStreamed || isListening()));
  return [hear, h("div.health", {}, load, meter("master"))];
}

function build() {
  const toggle = iconButton("list", "Show or hide the presets", () =>
    document.body.classList.toggle("browser-toggled"),
  );
  const brand = h("div.brand", {}, toggle, h("img", { src: "halo.svg", alt: "" }), h("span", {}, "Halosynth"));
  byId("top").append(...present([brand, navigation(), presetDisplay(), history(), recorder(), health()]));
  byId("browser").append(...browserPanel());
  byId("play").append(...playPanel());
  isBuilt = true;
}

const showVisibility = () => tell("visible", { is_visible: !document.hidden });

on("hello", ({ stream_rate }) => {
  [isStreamed, store.song, byId("offline").hidden] = [Boolean(stream_rate), null, true];
  if (!isBuilt) build();
  showVisibility();
  emit("shape");
});
on("closed", () => (byId("offline").hidden = false));
on("notice", notice);
on("shape", () => {
  if (!isStale) setTimeout(drawWhenFree);
  isStale = true;
});
holdWhile(isInUse);
on("rearranged", drawWhenFree);
on("view", (name) => {
  sessionStorage.view = view = name;
  emit("shape");
});
on("song", ({ song }) => {
  store.song = song;
  emit("shape");
});

let statusOnShow;
on("status", ({ status }) => {
  const shown = JSON.stringify([status.parts.map((part) => part.title), status.learned, status.recordings]);
  if (shown !== statusOnShow) emit("shape");
  statusOnShow = shown;
});

byId("view").addEventListener("input", (event) => (unfinished = event.target));
for (const type of ["change", "focusin", "focusout"]) {
  byId("view").addEventListener(type, () => (unfinished = undefined));
}
document.addEventListener("visibilitychange", showVisibility);
addEventListener("keydown", (event) => {
  const key = event.key?.toLowerCase();
  if (key === "escape" && store.status?.learning) ask("learn", { path: null });
  if (!(event.ctrlKey || event.metaKey) || !isBuilt || event.target.closest("dialog")) return;
  if (key === "s") offerSave();
  else if ((key === "z" || key === "y") && !event.target.matches("input"))
    ask(key === "y" || event.shiftKey ? "redo" : "undo");
  else return;
  event.preventDefault();
});
connect();
