// Files that are dropped on the page or picked: songs, tunings, audio, and a layer's recordings.

import { button, h, labelled } from "./dom.js";
import { notice } from "./overlays.js";
import { ask, emit, get, store } from "./store.js";

export const AUDIO_FILES = ".wav,.wave,.flac,.aif,.aiff,.aifc,.ogg,.oga,.opus,.mp3,.caf,.w64,.rf64,.au";

const LARGEST_BYTES = 8 * 2 ** 20; // of a song or a tuning
const QUICK_MS = 300; // an upload that ends sooner shows no progress

const nameOf = (path) => path.split(/[/\\]/).at(-1);

/** Streams a file to the server, then gives it to a command. */
async function uploadFor(command, file, details = {}) {
  const [request, progress] = [new XMLHttpRequest(), h("progress", { "aria-label": "Upload" })];
  const line = h("div.notice", {}, h("span", {}, `Reading ${file.name}`), progress);
  const showing = setTimeout(() => document.getElementById("notices").append(line), QUICK_MS);
  request.responseType = "json";
  request.upload.onprogress = ({ loaded, total }) => (progress.value = loaded / (total || 1));
  await new Promise((resolve) => {
    request.onloadend = resolve;
    request.open("POST", `upload?${new URLSearchParams({ name: file.name })}`);
    request.send(file);
  });
  clearTimeout(showing);
  line.remove();
  const { result, error } = request.response ?? { error: `${file.name} could not be read or sent.` };
  if (!error) return ask(command, { upload: result, ...details });
  notice({ text: error, is_error: true });
  return { error };
}

async function openSongOrTuning(file) {
  if (file.size > LARGEST_BYTES) return notice({ text: `${file.name} is larger than 8 MB.`, is_error: true });
  const address = await new Promise((resolve) => {
    const reader = new FileReader();
    reader.onloadend = () => resolve(reader.result ?? "");
    reader.readAsDataURL(file);
  });
  const { result } = await ask("upload", { name: file.name, content: address.split(",")[1] ?? "" });
  if (result) emit("view", result === "song" ? "Song" : "Mixer");
}

async function openAudio(file) {
  const { error } = await uploadFor("open_audio", file);
  if (!error) emit("audio_opened");
}

function open(file) {
  const hasAudioSuffix = AUDIO_FILES.split(",").some((suffix) => file.name.toLowerCase().endsWith(suffix));
  const isAudio = hasAudioSuffix || /^audio\/(?!.*mid)/.test(file.type);
  return isAudio ? openAudio(file) : openSongOrTuning(file);
}

export function filePicker(text, accept, take = accept === AUDIO_FILES ? openAudio : open) {
  const input = h("input", { type: "file", accept, hidden: true, "aria-label": text });
  input.addEventListener("change", async () => {
    if (input.files[0]) await take(input.files[0]);
    input.value = ""; // so that the same file can be picked again
  });
  return [button(text, () => input.click(), { "data-key": accept }), input];
}

/** Files that are dropped on `element` go to `take`, one after the other. */
export function dropTarget(element, take) {
  element.addEventListener("dragover", (event) => event.preventDefault());
  element.addEventListener("drop", async (event) => {
    event.preventDefault();
    event.stopPropagation();
    for (const file of [...event.dataTransfer.files]) await take(file);
  });
  return element;
}

/** Keeps a file in the user's data folder, and sets `path` to it. */
export const giveFile = (path, file) => uploadFor("set_file", file, { path });

/** One of the factory's files or the user's, or a new one that is picked or dropped here. */
export function fileControl(spec, path) {
  const [chosen, take] = [get(path) ?? "", (file) => giveFile(path, file)];
  const choose = async (file) => (await ask("choose_file", { path, file })).error && (list.value = chosen);
  const option = (value, text = nameOf(value)) => h("option", { value }, text);
  const fits = (file) => AUDIO_FILES.split(",").some((suffix) => file.toLowerCase().endsWith(suffix)) === spec.is_audio;
  const groups = Object.entries(store.presets.files).map(([label, files]) => [label, files.filter(fits)]);
  const list = h(
    "select",
    { "data-key": path, onchange: () => choose(list.value || null) },
    (spec.optional || !chosen) && option("", "None"),
    chosen && !groups.some(([, files]) => files.includes(chosen)) && option(chosen),
    groups.map(([label, files]) => files.length > 0 && h("optgroup", { label }, files.map((file) => option(file)))),
  );
  list.value = chosen;
  const picker = filePicker("Choose…", spec.is_audio ? AUDIO_FILES : "", take);
  return dropTarget(h("div.file", {}, labelled(`${spec.label} (or drop one here)`, list, spec.about), picker), take);
}

dropTarget(window, open);
