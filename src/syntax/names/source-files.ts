const SOURCE =
  /\.([cm]?[jt]sx?|vue|svelte|pyi?|go|rs|java|[ch](c|h|pp|xx)?|cs|fs|kts?|scala|groovy|swift|mm?|rb|rake|php|mli?|hs|exs?|erl|clj[cs]?|dart|lua|p[lm]|jl|zig|nim|sh|bash|zsh|ps1)$/;

/** Whether it is in a programming language, with a grammar or without. */
export function isSourceFile(path: string): boolean {
  return SOURCE.test(path);
}

const TEST_DATA = /(^|\/)_*(fixtures?|test[-_]?data|snapshots?|golden)_*\/|\.(snap|golden|patch|diff|rej)$/i;

/** Such a file may be wrong on purpose. */
export function isTestData(path: string): boolean {
  return TEST_DATA.test(path);
}
