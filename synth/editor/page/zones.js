// A sample layer's zones: their map over keys and velocities, and adding one, which begins with its file.

import { h, labelled } from "./dom.js";
import { AUDIO_FILES, chooseFile, dropTarget, fileList, filePicker, giveFile, nameOf } from "./files.js";
import { following } from "./live.js";
import { form } from "./overlays.js";
import { get, store } from "./store.js";
import { noteName } from "./units.js";

const percent = (count) => `${(100 * count) / 128}%`;

/** Asks for a recording, and adds a zone with it to the list at `path`. `then` gets the reply. */
export function offerZone(path, then) {
  const { revision } = store;
  const list = fileList({ is_audio: true }, get(path).at(-1)?.file ?? get(path.replace(/zones$/, "file")));
  const take = async (file) => {
    field.closest("dialog")?.close();
    then(await giveFile(path, file, revision));
  };
  const picker = filePicker("Choose…", AUDIO_FILES, take);
  const field = dropTarget(h("div.file", {}, labelled("File (or drop one here)", list), picker), take);
  const about = h("p.facts", {}, "Its root key is detected. Where zones overlap, the nearest root plays.");
  form("Add zone", [field, about], "Add", async () =>
    list.value ? then(await chooseFile(path, list.value)) : { error: "Choose a recording first." },
  );
}

/** Keys run from left to right and velocities upwards. A click chooses a zone, and dropped files become new ones. */
export function zoneMap(path, chosen, choose) {
  const { revision } = store;
  const areas = get(path).map((_, index) => {
    const attributes = { type: "button", "aria-pressed": index === chosen, "data-key": `${path}.${index} area` };
    const area = h("button", { onclick: () => choose(index), ...attributes }, index + 1);
    return following(area, () => {
      const at = (key) => get(`${path}.${index}.${key}`);
      const [low, high, soft, hard] = ["keys.0", "keys.1", "velocities.0", "velocities.1"].map(at);
      area.style.inset = [127 - hard, 127 - high, soft, low].map(percent).join(" ");
      const rangesOf = (zone) => String([zone?.keys, zone?.velocities]);
      const below = (get(path) ?? []).slice(0, index).filter((zone) => rangesOf(zone) === rangesOf(get(path)[index]));
      area.style.textIndent = `${3 * below.length}em`; // so that zones with the same ranges show all their numbers
      area.title = `${nameOf(at("file") ?? "")}: ${noteName(low)} to ${noteName(high)}, velocities ${soft} to ${hard}`;
      area.setAttribute("aria-label", `Zone ${index + 1}, ${area.title}`);
    });
  });
  const octaves = [24, 48, 72, 96].map((key) => {
    const mark = h("small", {}, noteName(key));
    mark.style.left = percent(key);
    return mark;
  });
  const map = h("div.zone-map", { role: "group", "aria-label": "Zones by key and velocity" }, areas, octaves);
  return dropTarget(map, (file) => giveFile(path, file, revision));
}
