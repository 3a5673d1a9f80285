// What a script has without declaring it: globals, and the files that its specifiers lead to.
import { type Module, wordSet } from "../contract.ts";
import { existing, folderOf, foldersAbove, joinPath } from "../paths.ts";
import type { SourceTree } from "../source-tree.ts";

/** Another global is always missing, which does no harm. These are the ones that a project may come to import. */
export const GLOBALS = wordSet(`undefined arguments globalThis NaN Infinity Array ArrayBuffer BigInt Boolean Date Error
  Function Intl JSON Map Math Number Object Promise Proxy RangeError Reflect RegExp Set String Symbol SyntaxError
  TypeError Uint8Array WeakMap WeakSet isNaN parseFloat parseInt const intrinsic
  Awaited Exclude Extract Iterable Iterator NonNullable Omit Parameters Partial Pick Readonly Record Required ReturnType
  AbortController AbortSignal Blob Buffer CloseEvent DOMException Element ErrorEvent Event EventTarget File FormData
  Headers HeadersInit BodyInit JSX MessageChannel MessageEvent MessagePort Node ReadableStream Request RequestInit
  Response ResponseInit Text TextDecoder TextEncoder TransformStream URL URLSearchParams WebSocket Worker WritableStream
  atob btoa clearImmediate clearInterval clearTimeout console crypto document fetch global navigator performance process
  queueMicrotask setImmediate setInterval setTimeout structuredClone window require module exports __dirname __filename
  afterAll afterEach beforeAll beforeEach describe expect expectTypeOf it jest test vi`);

const ENDINGS = [".ts", ".tsx", ".js", ".jsx", ".mjs", ".cjs", ".d.ts", ".json", ".vue"];
const BUILT = /(^|\/)(dist|build|out|node_modules)(\/|$)|generated|\.(gen|node|wasm)\b|[$+]types/;

function candidatesFor(path: string): string[] {
  const typed = /\.[cm]?jsx?$/.test(path) ? ["ts", "tsx"].map((ending) => path.replace(/jsx?$/, ending)) : [];
  const declared = typed.length > 0 ? [path.replace(/\.([cm]?)jsx?$/, ".d.$1ts")] : [];
  const completed = [path, joinPath(path, "index")].flatMap((start) => ENDINGS.map((ending) => start + ending));
  return [...typed, path, ...declared, ...completed, joinPath(path, "package.json")];
}

export async function locateScript(specifier: string, from: string, tree: SourceTree): Promise<Module | undefined> {
  const written = specifier.replace(/[?#].*/, "");
  const isRelative = /^\.\.?(\/|$)/.test(written);
  if (!isRelative && !/^[@~]\//.test(written)) return undefined;
  // By convention `@/` and `~/` stand for a package's folder, or its src.
  const paths = isRelative
    ? [joinPath(folderOf(from), written)]
    : foldersAbove(from).flatMap((folder) => ["src", ""].map((root) => joinPath(folder, root, written.slice(2))));
  const candidates = paths.flatMap(candidatesFor);
  const found = await existing(tree, candidates);
  // A declaration file beside a script has the types that the script lacks.
  const declared = found.slice(1).filter((path) => /\.d\.[cm]?ts$/.test(path));
  const isCertain =
    isRelative && !written.startsWith("/") && !paths.some((path) => BUILT.test(path) || path.startsWith(".."));
  return { files: [...found.slice(0, 1), ...declared], candidates, isCertain };
}
