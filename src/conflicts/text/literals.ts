const TEMPLATES = /\.([cm]?[jt]sx?|go)$/;

function isOdd(text: string, delimiter: RegExp): boolean {
  return (text.match(delimiter)?.length ?? 0) % 2 === 1;
}

function endsInHeredoc(text: string): boolean {
  const opening = [...text.matchAll(/<<<?[-~]?["']?([A-Z][A-Z_]+)\b/g)].at(-1);
  return opening !== undefined && !new RegExp(`\\n\\s*${opening[1]}\\b`).test(text.slice(opening.index));
}

/** Whether `above` ends inside a string of several lines, where every space is meaning. */
export function endsInLiteral(above: string, path: string): boolean {
  const rawString = Math.max(above.lastIndexOf('r#"'), above.lastIndexOf('R"('));
  return (
    isOdd(above, /"""/g) ||
    isOdd(above, /'''/g) ||
    (TEMPLATES.test(path) && isOdd(above, /(?<!\\)`/g)) ||
    (rawString >= 0 && !/"#|\)"/.test(above.slice(rawString + 3))) ||
    (/\.(rb|pl|php)$/.test(path) && endsInHeredoc(above))
  );
}
