// Which paths are private by their names: the built-in list, the rules of a .rebase-ignore, and backups of either.
import ignore from "ignore";
import { decodeSavedFile } from "../runtime/decode.ts";

export const IGNORE_FILE = ".rebase-ignore";

export type PathTest = (path: string) => boolean;

/** No `!` rule can bring these back. */
const ALWAYS_PRIVATE = ignore({ allowRelativePaths: true }).add(
  `.env .env.* .env-* .env_* *.env *.env.local .envrc .envrc.* .flaskenv .dev.vars .netrc _netrc .npmrc .pypirc .pgpass
  .my.cnf .s3cfg .boto .htpasswd .git-credentials .vault-token .vault_pass* .dockercfg .secrets .ssh/ .aws/ .gnupg/
  **/.docker/config.json **/.kube/config kubeconfig *.kubeconfig *.tfvars *.tfvars.json *.tfstate *.tfstate.*
  *.pem *.key *.p8 *.p12 *.pfx *.ppk *.jks *.keystore *.keytab *.kdbx *.gpg *.ovpn
  id_rsa* id_dsa* id_ecdsa* id_ed25519* *[._-]id_rsa *[._-]id_ecdsa *[._-]id_ed25519 ssh_host_*_key
  service-account*.json service_account*.json serviceAccountKey.json client_secret*.json
  !.env[._-]example !.env[._-]sample !.env[._-]template`.split(/\s+/),
);
/** Such as `secrets.yml`, `secrets.prod.yml` and `gcp-credentials.json`. */
const SECRET_STORE =
  /(?:^|[/._-])(?:credentials|secrets)(?![._-](?:example|sample|template|schema)\.)(?:[._-]\w+)?\.(?:json|ya?ml|toml|ini|properties)$/i;

const BACKUP_WORD = String.raw`(?:bak|bkp?|backup|old|orig|original|saved?|copy|tmp|temp|prev|new|rej|sw[op]|disabled)\d*`;
/** What editors, file managers and people add to the name of a copy. Each is taken out in turn. */
const BACKUP_MARKS = [
  new RegExp(String.raw`(?:[._-]${BACKUP_WORD}|[._-]\d[\d_-]*|\.~\d+~|[~#]|(?<=\.\w+)\.txt)$`, "i"),
  /(?:(?: -)? copy(?: \d+)?| ?\(\d+\)| \d+|[._-](?:bak|backup|old|orig|copy))(?=(?:\.\w+)?$)/i,
  /^(?:#|copy of |(?:old|backup|bak)[._-])/i,
];

/** The names that this one may be a copy of. */
function earlierNames(name: string): string[] {
  const names = new Set([name]);
  // Vim hides its swap files.
  if (/^\..*\.sw[op]$/.test(name)) names.add(name.slice(1));
  for (const known of names)
    if (names.size < 32) for (const mark of BACKUP_MARKS) names.add(known.replace(mark, "") || known);
  return [...names].slice(1);
}

/** The path itself, and those of which it or one of its folders may be a backup. */
export function withOriginals(path: string): string[] {
  const parts = path.split("/");
  const originals = parts.flatMap((part, at) => earlierNames(part).map((name) => parts.with(at, name).join("/")));
  return [path, ...originals];
}

export const isAlwaysPrivate: PathTest = (path) => ALWAYS_PRIVATE.ignores(path) || SECRET_STORE.test(path);

/** The rules of the `.rebase-ignore` at `file`, as a test of paths from the top of the repository. */
export function readRules(file: string, bytes: Buffer, ignorecase: boolean): PathTest {
  const folder = file.slice(0, -IGNORE_FILE.length).normalize();
  const { text, guessed } = decodeSavedFile(bytes);
  // Git would take leading spaces as part of the name. Here a slip like that would leak a file.
  const rules = text
    .normalize()
    .split("\n")
    .map((line) => line.trimStart().replace(/(?<![\\\s])\s+$/, ""));
  const compile = (lines: string[]) => ignore({ allowRelativePaths: true, ignorecase }).add(lines);
  const exact = compile(rules);
  // Where a rule or a name is in an unknown encoding, any letters outside ASCII may be the ones that were meant.
  const blur = (name: string) => name.replace(/\P{ASCII}+/gu, "\ufffd");
  const blurred = compile(rules.filter((rule) => !/^!.*\P{ASCII}/u.test(rule)).map(blur));
  return (written) => {
    const path = written.normalize();
    const rest = path.startsWith(folder) ? path.slice(folder.length) : "";
    return (
      rest !== "" && (exact.ignores(rest) || ((guessed || rest.includes("\ufffd")) && blurred.ignores(blur(rest))))
    );
  };
}
