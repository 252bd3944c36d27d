// Files that are dropped on the page or picked: songs, tunings, audio, and a layer's recordings.

import { foundIn } from "./automatic.js";
import { button, h, labelled } from "./dom.js";
import { identify } from "./dropped.js";
import { following } from "./live.js";
import { notice } from "./overlays.js";
import { ask, emit, get, newGesture, request, store } from "./store.js";
import { format } from "./units.js";

export const AUDIO_FILES = ".wav,.wave,.flac,.aif,.aiff,.aifc,.ogg,.oga,.opus,.mp3,.caf,.w64,.rf64,.au";

const TUNING_FILE = /\.(scl|xsz|kbm)$/i;
const LARGEST_BYTES = 8 * 2 ** 20; // of a song or a tuning
const QUICK_MS = 300; // an upload that ends sooner shows no progress

export const nameOf = (path) => path.split(/[/\\]/).at(-1);
const isKeymap = (file) => /\.kbm$/i.test(file.name);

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

async function openSongOrTuning(file, gesture) {
  if (file.size > LARGEST_BYTES) return notice({ text: `${file.name} is larger than 8 MB.`, is_error: true });
  const address = await new Promise((resolve) => {
    const reader = new FileReader();
    reader.onloadend = () => resolve(reader.result ?? "");
    reader.readAsDataURL(file);
  });
  const [sent, isTuning] = [{ name: file.name, content: address.split(",")[1] ?? "" }, TUNING_FILE.test(file.name)];
  const { error } = await (isTuning ? ask("open_tuning", { ...sent, gesture }) : ask("upload", sent));
  if (!error) emit("view", isTuning ? "Mixer" : "Song");
}

async function openAudio(file) {
  const { error } = await uploadFor("open_audio", file);
  if (!error) emit("audio_opened");
}

async function openPreset(file) {
  const { part } = store;
  const { result } = await uploadFor("keep_preset", file);
  if (!result || (await ask("load", { name: result.name, part })).error) return;
  notice({ text: [`${result.title} is loaded, and kept in your bank “${result.bank}”.`, ...result.warnings].join("\n") });
}

async function open(file, gesture = null) {
  const isAudio = AUDIO_FILES.split(",").some((suffix) => file.name.toLowerCase().endsWith(suffix));
  const { kind, refusal } = await identify(file, isAudio);
  if (refusal) return notice({ text: refusal, is_error: true });
  return { audio: openAudio, preset: openPreset, song: openSongOrTuning, tuning: openSongOrTuning }[kind](file, gesture);
}

export function filePicker(text, accept, take = accept === AUDIO_FILES ? openAudio : open) {
  const input = h("input", { type: "file", accept, hidden: true, "aria-label": text });
  input.addEventListener("change", async () => {
    if (input.files[0]) await take(input.files[0]);
    input.value = ""; // so that the same file can be picked again
  });
  return [button(text, () => input.click(), { "data-key": accept }), input];
}

/** Files that are dropped on `element` go to `take`, one after the other. A scale would replace a map before it. */
export function dropTarget(element, take) {
  element.addEventListener("dragover", (event) => event.preventDefault());
  element.addEventListener("drop", async (event) => {
    event.preventDefault();
    event.stopPropagation();
    const [files, gesture] = [[...event.dataTransfer.files], newGesture()];
    for (const file of files.sort((one, other) => isKeymap(one) - isKeymap(other))) await take(file, gesture);
  });
  return element;
}

function withRemark(reply) {
  if (reply.result) notice({ text: reply.result });
  return reply;
}

/** Keeps a file in the user's data folder, and sets `path` to it. Picking it takes time, hence the `revision`. */
export const giveFile = (path, file, revision) => uploadFor("set_file", file, { path, revision }).then(withRemark);

export const chooseFile = (path, file) => request("choose_file", { path, file }).then(withRemark);

/** The factory's files and the user's, as far as they suit `spec`. */
export function fileList(spec, chosen, attributes = {}) {
  const option = (value, text = nameOf(value)) => h("option", { value }, text);
  const fits = (file) => AUDIO_FILES.split(",").some((suffix) => file.toLowerCase().endsWith(suffix)) === spec.is_audio;
  const groups = Object.entries(store.presets.files).map(([label, files]) => [label, files.filter(fits)]);
  const list = h(
    "select",
    attributes,
    (spec.optional || !chosen) && option("", "None"),
    chosen && !groups.some(([, files]) => files.includes(chosen)) && option(chosen),
    groups.map(([label, files]) => files.length > 0 && h("optgroup", { label }, files.map((file) => option(file)))),
  );
  list.value = chosen ?? "";
  return list;
}

/** Says which root was found in the recording of a sample layer or a zone, unless one is given. */
function detectedRoot(path) {
  const line = h("small.root");
  return following(line, () => {
    const isGiven = (get(path)?.root_key ?? get(path.split(".zones.")[0])?.root_key) != null;
    const root = isGiven ? null : foundIn(path, "root_key");
    line.textContent = root == null ? "" : `Detected root: ${format(root, "key")}`;
  });
}

/** One of the factory's files or the user's, or a new one that is picked or dropped here. */
export function fileControl(spec, path) {
  const [chosen, { revision }, owner] = [get(path), store, path.replace(/\.\w+$/, "")];
  const take = (file) => giveFile(path, file, revision);
  const choose = async () => {
    const { error } = await chooseFile(path, list.value || null);
    if (!error) return;
    notice({ text: error, is_error: true });
    list.value = chosen ?? "";
  };
  const isZone = /\.zones\.\d+$/.test(owner); // it cannot do without a file
  const list = fileList({ ...spec, optional: spec.optional && !isZone }, chosen, { "data-key": path, onchange: choose });
  const picker = filePicker("Choose…", spec.is_audio ? AUDIO_FILES : "", take);
  const root = chosen && "root_key" in get(owner) && detectedRoot(owner);
  const field = labelled(`${spec.label} (or drop one here)`, list, spec.about);
  return dropTarget(h("div.file", {}, field, picker, root), take);
}

dropTarget(window, open);
