// Songs and tunings that are dropped on the page or picked.

import { button, h } from "./dom.js";
import { notice } from "./overlays.js";
import { ask, emit } from "./store.js";

const LARGEST_BYTES = 8 * 2 ** 20;

async function upload(file) {
  if (file.size > LARGEST_BYTES) return notice({ text: `${file.name} is larger than 8 MB.`, is_error: true });
  const address = await new Promise((resolve) => {
    const reader = new FileReader();
    reader.onloadend = () => resolve(reader.result ?? "");
    reader.readAsDataURL(file);
  });
  const { result } = await ask("upload", { name: file.name, content: address.split(",")[1] ?? "" });
  if (result) emit("view", result === "song" ? "Song" : "Mixer");
}

export function filePicker(text, accept) {
  const input = h("input", { type: "file", accept, hidden: true, "aria-label": text });
  input.addEventListener("change", () => input.files[0] && upload(input.files[0]));
  return [button(text, () => input.click(), { "data-key": accept }), input];
}

addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", async (event) => {
  event.preventDefault();
  for (const file of [...event.dataTransfer.files]) await upload(file);
});
