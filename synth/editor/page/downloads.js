// The exports and takes that have been made since the editor started.

import { h } from "./dom.js";
import { notice } from "./overlays.js";
import { emit, on } from "./store.js";

let downloads = null; // until the server has listed them

const link = ({ number, name }) => h("a", { href: `result/${number}`, download: name }, name);

export const downloadList = () =>
  downloads?.length > 0 &&
  h("p.downloads", { role: "group", "aria-label": "Exports and takes" }, "Download", downloads.toReversed().map(link));

on("hello", () => (downloads = null));
on("downloads", (message) => {
  for (const each of downloads ? message.downloads.slice(downloads.length) : []) {
    notice({ text: each.text, is_error: each.is_error, offer: ["Download", () => link(each).click()] });
  }
  downloads = message.downloads;
  emit("shape");
});
