/** Thai, Lao, Burmese, Khmer, kana and Chinese characters: the scripts that put no space between words. */
const UNSPACED_RUN = /([\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3005\u3040-\u30ff\u3400-\u9fff]+)/;

/** What runs on for longer without a space is data, and only its start is read. */
const LONGEST_RUN = 1000;

/** Slow to load, so made only when a subject needs it. */
let segmenter: Intl.Segmenter | undefined;

export function isAsciiText(text: string): boolean {
  return !/[\u0080-\uffff]/.test(text);
}

export function isUnspaced(text: string): boolean {
  return UNSPACED_RUN.test(text);
}

function segment(run: string): string[] {
  segmenter ??= new Intl.Segmenter("und", { granularity: "word" });
  return Array.from(segmenter.segment(run), (piece) => piece.segment);
}

/** The words of a text in any script, in lower case. A path is one word, and so is "chip-10". */
export function wordsOf(text: string): string[] {
  const bare = text
    .toLowerCase()
    .replace(/['’]/g, "")
    .replace(/\S+/g, (run) => run.slice(0, LONGEST_RUN));
  if (isAsciiText(bare)) return bare.match(/\w+(?:[./]\w+)*(?:-(?:\d+|[a-z])\b(?!-))?/g) ?? [];
  const words = bare
    .normalize("NFKC")
    .match(/[\p{L}\p{N}_][\p{L}\p{M}\p{N}_]*(?:[./][\p{L}\p{M}\p{N}_]+)*(?:-(?:\d+|[a-z])(?![\p{L}\p{N}_-]))?/gu);
  return (words ?? [])
    .flatMap((word) => word.split(UNSPACED_RUN))
    .flatMap((part) => (isUnspaced(part) ? segment(part) : part || []));
}
