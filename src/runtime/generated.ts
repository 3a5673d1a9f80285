const LOCK_FILE =
  /(^|\/)(package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|go\.sum|go\.work\.sum|packages\.lock\.json|Package\.resolved|[^/]+\.(lock|lockb|lockfile))$/;
const GENERATED_NAME =
  /(\.min\.(js|css)|\.(js|css)\.map|\.pb\.(go|cc|h)|_pb2(_grpc)?\.pyi?|[._]generated\.\w+|\.snap)$/;
const GENERATED_NOTICE =
  /@generated\b|\bgenerated\b.{0,100}\bdo not (edit|modify)\b|\bdo not edit\b.{0,100}\bgenerated\b/is;

export function isLockFile(path: string): boolean {
  return LOCK_FILE.test(path);
}

/** Written by a tool, going by its name or by a notice in `opening`, its first few lines. */
export function looksGenerated(path: string, opening: string): boolean {
  return isLockFile(path) || GENERATED_NAME.test(path) || GENERATED_NOTICE.test(opening);
}

export const GENERATED_ATTRIBUTE = "linguist-generated";

export function isMarkedGenerated(attributes: Record<string, string> | undefined): boolean {
  return /^(set|true)$/.test(attributes?.[GENERATED_ATTRIBUTE] ?? "");
}
