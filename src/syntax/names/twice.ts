// Names that one scope defines twice.
import type { Mention } from "./contract.ts";
import { shapesIn } from "./file-names.ts";
import { folderOf, joinPath } from "./paths.ts";
import type { SourceTree } from "./source-tree.ts";

const PLATFORM =
  /_(aix|android|darwin|dragonfly|\w+bsd|illumos|ios|js|linux|plan9|solaris|wasip1|windows|386|amd64|arm|arm64|loong64|mips\w*|ppc64\w*|riscv64|s390x|wasm)(_test)?\.go$/;

/** The keys that the other files of a Go package define. Files under different build conditions never meet. */
async function keysBeside(tree: SourceTree, path: string, names: readonly string[]): Promise<string[]> {
  const paths = (await tree.list(folderOf(path))).flatMap((name) =>
    name.endsWith(".go") ? joinPath(folderOf(path), name) : [],
  );
  const files = await Promise.all(
    paths.map(async (each) => {
      const file = await tree.read(each);
      const text = String((await file?.content()) ?? "");
      return {
        path: each,
        file,
        text,
        condition: /^\/\/ ?(go:|\+)build .*/m.exec(text)?.[0] ?? PLATFORM.exec(each)?.[1],
      };
    }),
  );
  const own = files.find((each) => each.path === path)?.condition;
  const keys: string[] = [];
  for (const { path: other, file, text, condition } of files) {
    if (!file || other === path || condition !== own || !names.some((name) => text.includes(name))) continue;
    for (const { key, isPackageWide } of (await shapesIn(other, file))?.sole ?? []) if (isPackageWide) keys.push(key);
  }
  return keys;
}

/** Each definition in the file of one of `only` that collides with another. */
export async function findDefinedTwice(tree: SourceTree, path: string, only: ReadonlySet<string>): Promise<Mention[]> {
  const file = only.size > 0 ? await tree.read(path) : undefined;
  const own = (file && (await shapesIn(path, file)))?.sole.filter(({ name }) => only.has(name)) ?? [];
  const wide = own.filter(({ isPackageWide }) => isPackageWide).map(({ name }) => name);
  const beside = wide.length > 0 ? await keysBeside(tree, path, wide) : [];
  return own
    .filter((each) => beside.includes(each.key) || own.some((other) => other !== each && other.key === each.key))
    .map(({ name, line }) => ({ name, line }));
}
