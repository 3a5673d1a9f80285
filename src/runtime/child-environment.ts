export const MODEL_KEYS = ["GEMINI_API_KEY", "OPENAI_API_KEY"];

/** Variables that would point git at another repository or index, or change what it prints. */
const GIT_OVERRIDES = [
  "GIT_DIR",
  "GIT_WORK_TREE",
  "GIT_COMMON_DIR",
  "GIT_INDEX_FILE",
  "GIT_OBJECT_DIRECTORY",
  "GIT_REFERENCE_BACKEND",
  "GIT_PREFIX",
  "GIT_NAMESPACE",
  "GIT_CONFIG",
  "GIT_DIFF_OPTS",
  "GIT_EXTERNAL_DIFF",
  "GIT_LITERAL_PATHSPECS",
  "GIT_GLOB_PATHSPECS",
  "GIT_NOGLOB_PATHSPECS",
  "GIT_ICASE_PATHSPECS",
  "GIT_REFLOG_ACTION",
  "GIT_CHERRY_PICK_HELP",
  "GIT_ATTR_SOURCE",
  "GIT_REDIRECT_STDOUT",
  "GIT_REDIRECT_STDERR",
];

export type Environment = Record<string, string | undefined>;

/** What a program that we start inherits: no model keys, and nothing that redirects git. */
export function childEnvironment(): Environment {
  const inherited = { ...process.env };
  for (const name of [...MODEL_KEYS, ...GIT_OVERRIDES]) delete inherited[name];
  return inherited;
}
