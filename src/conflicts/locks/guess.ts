import type { Pin } from "./formats.ts";

const VERSION =
  /(?<![\d.])\d+(?:\.\d+)+(?:[-+]?[a-z][a-z\d.]*)?|(?<=\b(?:rev|revision|ref|commit)\W{1,4})[0-9a-f]{7,64}\b/g;
const FIELD_NAME = /^(version|resolved|rev|revision|ref|commit|name|identity|locked|state|v)$/i;
const LONGEST_LINE_READ = 1000;

/** For a format that is not known: whatever looks like a version, under the nearest word before it. */
export function guessPins(text: string): Pin[] {
  let name = "a version";
  return text.split("\n").flatMap((whole) => {
    const line = whole.slice(0, LONGEST_LINE_READ);
    const versions = [...line.matchAll(VERSION)];
    const words = line.slice(0, versions[0]?.index).match(/[@a-z][\w@/.-]*/gi) ?? [];
    name = words.findLast((word) => !FIELD_NAME.test(word))?.replace(/[@/.-]+v?$/, "") ?? name;
    return versions.map(([version]): Pin => [name, version]);
  });
}
