// What kind of file has been dropped, and what to say of one that the page cannot open.

const TAKEN = "The page opens MIDI songs, audio, instruments and sessions (.yaml, .xiz, .xmz) and tunings (.scl, .kbm, .xsz).";

const SUFFIXES = {
  song: "mid midi kar smf rmi",
  tuning: "scl kbm xsz",
  preset: "yaml yml xiz xmz xiy",
};
const OTHERS = [
  ["zip rar 7z tar gz tgz bz2 xz", "an archive", "Unpack it, and drop a file from it."],
  ["sf2 sf3 sfz dls", "a sample library", "Drop one of its recordings on a sample layer."],
  ["m4a aac wma ape wv", "audio in a format that Halosynth cannot read", "Convert it to WAV or FLAC first."],
  ["mp4 mov mkv avi webm", "a video", "Save its sound as WAV or FLAC first."],
  ["mscz mxl musicxml sib gp gp5", "a score", "Export it as a MIDI file first."],
  ["als flp rpp cpr logicx ardour bwproject", "another program's project", "Export it as MIDI or audio first."],
  ["fxp fxb vital vstpreset nki h2p syx", "another synthesizer's preset", TAKEN],
  ["npz", "an analysis of recordings", "Drop it on a morph layer's Analysis."],
  ["png jpg jpeg gif svg webp heic", "a picture", TAKEN],
  ["pdf txt md doc docx odt rtf html csv", "a document", TAKEN],
];

/** Resolves to {kind}, one of song, tuning, preset and audio, or to {refusal}. A song is known by its content too. */
export async function identify(file, hasAudioSuffix) {
  const suffix = file.name.toLowerCase().match(/\.([^.]+)$/)?.[1];
  const isAmong = (suffixes) => suffixes.split(" ").includes(suffix);
  const start = await file.slice(0, 12).text().catch(() => null);
  if (start === null) return { refusal: `${file.name} is a folder, or cannot be read. Drop the files that are in it.` };
  if (!start) return { refusal: `${file.name} is empty.` };
  const kind = /^MThd|^RIFF.*RMID/s.test(start) ? "song" : Object.keys(SUFFIXES).find((each) => isAmong(SUFFIXES[each]));
  if (kind) return { kind };
  const other = OTHERS.find(([suffixes]) => isAmong(suffixes));
  if (hasAudioSuffix || (!other && file.type.startsWith("audio/"))) return { kind: "audio" };
  const [, what = "not a kind of file that Halosynth knows", advice = TAKEN] = other ?? [];
  return { refusal: `${file.name} is ${what}. ${advice}` };
}
