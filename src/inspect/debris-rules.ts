// Which files and lines are left over from the work, and no part of it.
import { isTestData } from "../syntax/names/source-files.ts";

const VENDORED = /(^|\/)(vendor(ed)?|third[-_]?party|node_modules)\//i;
const DOCS = /(^|\/)(docs?|documentation|examples?|samples?|tutorials?)\//i;
const TESTS = /(^|\/)_*(t|tests?|testing|specs?|e2e|data|resources)_*\//i;

const folderOf = (path: string) => path.slice(0, path.lastIndexOf("/") + 1);
const isNotOurs = (path: string) => isTestData(folderOf(path)) || VENDORED.test(path);

/** Nobody picks such a name for a file of their own. */
const MADE_BY_TOOLS: [RegExp, string][] = [
  [/\.(orig|rej)$|[._](BACKUP|BASE|LOCAL|REMOTE)[._]\d+(\.\w+)?$/, "a leftover of a merge or a patch"],
  [/(^|\/)(\.DS_Store|Thumbs\.db|\._[^/]+)$/, "a file manager's own file"],
  [/(^|\/)(\.[^/]+\.sw[m-p]|#[^/]+#|\.#[^/]+)$|\.(swp|kate-swp)$|[^/]~$/, "an editor's swap or backup file"],
  [/(^|\/)__pycache__\/[^/]+\.pyc$/, "Python's cache"],
];

/** A test or a manual may need one of these. */
const OUT_OF_PLACE: [RegExp, string][] = [
  [/(?<!change[-_]?s?|release|history)\.log(\.\d+)?$|(^|\/)nohup\.out$/i, "a log"],
  [/\.(bak|tmp)$/i, "a temporary copy"],
  [
    /(^|\/)(scratch([-_]?(pad|notes?))?|(tmp|temp|wip|my|debug)[-_]notes?|tmp|temp|wip|untitled)[-_ ]?\d*\.(md|txt)$|^(scratch(pad)?|tmp|untitled)[-_]?\d*\.\w+$|^\.?scratch\/[^/]+\.(md|txt)$/i,
    "a scratch file",
  ],
];

/** What a file is, if its name says that it was not meant to be committed. */
export function describeStrayFile(path: string): string | undefined {
  const rules = DOCS.test(path) || TESTS.test(path) ? MADE_BY_TOOLS : [...MADE_BY_TOOLS, ...OUT_OF_PLACE];
  return isNotOurs(path) ? undefined : rules.find(([name]) => name.test(path))?.[1];
}

interface Language {
  files: RegExp;
  /** Its comments and strings. */
  text: RegExp[];
  debuggerCall: RegExp;
  focusedTest?: RegExp;
}

const QUOTED = /"(?:\\[\s\S]|[^"\\\n])*"|'(?:\\[\s\S]|[^'\\\n])*'/;
const LONG_QUOTED = /"(?:\\[\s\S]|[^"\\])*"/;
const TRIPLE_QUOTED = /"""[\s\S]*?"""|'''[\s\S]*?'''/;
const SLASH_COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//;
const HASH_COMMENT = /#.*/;
const HERE_DOCUMENT = /<<[-~<]?["']?(?<word>[A-Z_]+)\b[\s\S]*?^[ \t]*\k<word>\b/;
const REGEX_LITERAL = /(?<=[(,=:] ?)\/(?:\\.|[^/\\\n])+\//;

const LANGUAGES: Language[] = [
  {
    files: /\.([cm]?[jt]sx?|vue|svelte)$/,
    text: [SLASH_COMMENT, QUOTED, /`(?:\\[\s\S]|[^`\\])*`/, REGEX_LITERAL],
    debuggerCall: /(^|[;{})]|\belse)\s*debugger\s*(;|$|\}|\/[/*])|\b(page|cy)\.pause\(\)/,
    focusedTest:
      /^\s*((describe|it|test|context|suite|specify)(\.\w+)*\.only(\.\w+)*\s*[(`]|(fdescribe|fit)\(\s*["'`])/,
  },
  {
    files: /\.py$/,
    text: [HASH_COMMENT, TRIPLE_QUOTED, QUOTED],
    debuggerCall: /(^|[;:])\s*(breakpoint|((i?pdb|pudb|pytest|__import__\([^)]*\))\.)?set_trace)\(\)/,
  },
  {
    files: /\.(rb|rake)$/,
    text: [HASH_COMMENT, /^=begin[\s\S]*?^=end/, HERE_DOCUMENT, LONG_QUOTED, QUOTED],
    debuggerCall: /(^|;)\s*(binding\.(pry|irb|break)|byebug|debugger)\s*($|[;#]|(if|unless)\b)/,
    focusedTest:
      /^\s*((RSpec\.)?(fdescribe|fcontext|fit)[ (]+["'A-Z]|(RSpec\.)?(describe|context|it)\b.*, (:focus|focus: true)\b)/,
  },
  {
    files: /\.rs$/,
    text: [SLASH_COMMENT, /\br(?<hashes>#*)"[\s\S]*?"\k<hashes>/, /'\\?.'/, LONG_QUOTED],
    debuggerCall: /\bdbg!\(/,
  },
  {
    files: /\.go$/,
    text: [SLASH_COMMENT, QUOTED, /`[^`]*`/],
    debuggerCall: /\bruntime\.Breakpoint\(\)/,
    focusedTest: /^\s*(var _ = )?(ginkgo\.)?F(Describe|Context|It|When|Entry|DescribeTable)\(\s*["`]/,
  },
  {
    files: /\.php$/,
    text: [SLASH_COMMENT, HASH_COMMENT, HERE_DOCUMENT, LONG_QUOTED, QUOTED],
    debuggerCall: /^\s*(xdebug_break|dd)\(/,
  },
  {
    files: /\.cs$/,
    text: [SLASH_COMMENT, TRIPLE_QUOTED, /@"[^"]*"/, QUOTED],
    debuggerCall: /\bDebugger\.(Break|Launch)\(\)/,
  },
  { files: /\.exs?$/, text: [HASH_COMMENT, TRIPLE_QUOTED, LONG_QUOTED], debuggerCall: /\bIEx\.pry\b/ },
];

/** A longer line is generated, and would make the patterns slow. */
const LONGEST_LINE = 300;

function languageOf(path: string): Language | undefined {
  return isNotOurs(path) || DOCS.test(path) ? undefined : LANGUAGES.find(({ files }) => files.test(path));
}

function describeLine({ debuggerCall, focusedTest }: Language, line: string): string | undefined {
  if (line.length > LONGEST_LINE) return undefined;
  if (debuggerCall.test(line)) return "a debugger call";
  return focusedTest?.test(line) ? "a focused test, which keeps the others from running" : undefined;
}

/** Those of a diff's lines that may be debris. Only the whole file shows whether they are code. */
export function suspectLines(path: string, lines: readonly string[]): string[] {
  const language = lines.length > 0 ? languageOf(path) : undefined;
  return language ? lines.filter((line) => describeLine(language, line)) : [];
}

export interface DebrisLine {
  /** From 1. */
  line: number;
  text: string;
  what: string;
}

/** The debugger calls and focused tests of a file, outside its comments and strings. */
export function findDebrisLines(path: string, content: string): DebrisLine[] {
  const language = languageOf(path);
  if (!language) return [];
  const text = new RegExp(language.text.map(({ source }) => source).join("|"), "gm");
  // The first character stays, to show that a string stands there.
  const code = content.replace(text, (found) => found.slice(0, 1) + found.slice(1).replace(/[^\n]/g, " "));
  const written = content.split("\n");
  return code.split("\n").flatMap((line, at) => {
    const what = describeLine(language, line.replace(/[/#]\s*$/, ""));
    return what ? { line: at + 1, text: written[at] ?? "", what } : [];
  });
}
