// What secretlint's preset misses. In each pattern the last group that matched, or else the whole match, is the secret.
const { raw } = String;

export const PASSWORD_WORD = raw`pass(?:w(?:or)?d|wort|phrase|code)|pwd|(?:\b|_|db|user|admin|root|bind|smtp|mail|ftp|wifi)(?:pass|pw|psk)(?![a-z])`;
export const SECRET_WORD = raw`${PASSWORD_WORD}|secret|token|credential|(?:api|app|access|account|private|auth|signing|encryption|master|licen[cs]e|subscription|shared)[_-]?key`;
/** As in `token_type` and `passwordLabel`, which name something about a secret. */
export const ABOUT_IT = raw`i[sz]e|s?[_-]?(?:type|kind|name|url|uri|endpoint|path|file|dir|label|field|prompt|hint|error|message|header|length|count|pattern|regex|policy|env|var)s?(?![a-z])`;

const NAME = raw`(?:${SECRET_WORD})(?!${ABOUT_IT})[\w-]{0,40}`;
/** A name that ends in the word, and so leaves less doubt. */
const FULL_NAME = raw`[\w.:-]{0,60}(?:${SECRET_WORD})`;
const PASSWORD_NAME = raw`[\w.:-]{0,60}(?:${PASSWORD_WORD})`;
const CONSTANT = raw`[A-Z0-9_]{0,60}(?:PASSWORD|PASSWD|PASSPHRASE|_PASS|_PWD|SECRET|SECRET_KEY|_TOKEN|API_?KEY)`;
/** A formatter may put a long value on the next line, which in a diff has a sign before it. */
const ASSIGNS = raw`["'\]]{0,2}[ \t]{0,20}(?::[ \t]?[\w&' ]{1,16}=|[:?]=|=>|<-|(?<!token ?)[!=]==?|[:=])(?:\n[ +-]?[ \t]{0,40}(?=["'\x60])|[ \t]{0,20})`;
const inQuotes = (mark: string) =>
  raw`${mark}(?=(?:[^${mark}\\\n]|\\.){4})([^${mark}\\\n]*(?:\\.[^${mark}\\\n]*)*\\?)${mark}`;
const QUOTED = `(?:[buLN@]?(?:${['"', "'"].map(inQuotes).join("|")}))`;
const EXPRESSION = raw`[a-z_.]{1,60}\[[\w+ -]{1,20}\]|(?:this|self|process|os|config|settings|req|args|options)\.[a-z_]`;
const ARGUMENT = raw`(?:${QUOTED}|([^\s"'\x60$<{[(|&;-][^\s"'\x60]{3,}))`;
const GAP = raw`[ \t]{0,20}(?:\n[ +-]?[ \t]{0,40})?`;
const SAME_COMMAND = raw`\b(?:[^\n|;]|(?<=\\)\n){0,300}?[ \t]`;
/** Redacted text is scanned again as part of a prompt, where the end of a value may have been cut off. */
const NOT_YET_REDACTED = raw`(?!\[REDACTED\])`;

const anyCase = (source: string) => new RegExp(source, "dgim");
const exactCase = (source: string) => new RegExp(source, "dgm");

/** Values of any number of lines, which only a whole text shows. */
export const BLOCKS = [
  /-----BEGIN [A-Z0-9 ]{0,20}PRIVATE KEY[A-Z ]{0,10}-----(?:[^\n]*\n[ +-]?[ \t"']*(?=[A-Za-z0-9+/=]{16}|-----END|\n|[\w-]+: ))*[^\n]*/dg,
  /-----BEGIN [A-Z0-9 ]{0,20}PRIVATE KEY[A-Z ]{0,10}-----[^-]*(?:-(?!----)[^-]*)*-----END [A-Z0-9 ]{0,50}-----/dg,
  anyCase(raw`${NAME}${ASSIGNS}[rb]?("""|'{3}|\x60)${NOT_YET_REDACTED}([^]*?)\1`),
  // A YAML block, and a here-document.
  anyCase(raw`${NAME}["']?(?:\n {0,80}value)?: (?:!\w+ )?[|>][+-]?\n( {1,80})(\S.*(?:\n+\1.*)*)`),
  anyCase(
    raw`${NAME}${ASSIGNS}(?:\$\(cat )?<<[<~-]?["']?(\w{1,40})["']?\n(.*(?:\n(?![ \t]*\1\b)(?!.*<<).*)*)(?=\n[ \t]*\1\b)`,
  ),
  // Strings to be joined, and lines that a backslash continues.
  anyCase(
    raw`${NAME}${ASSIGNS}[(\\]?\s{0,80}((?:["'][^"'\n]{4,}["'][ +.\\]{0,4}\n[ \t+.]{0,80})+["'][^"'\n]+["'](?!:))`,
  ),
  anyCase(raw`${NAME}${ASSIGNS}["']?((?:[\w+/=-]{8,200}\\\n[ \t]{0,80})+[\w+/=-]+)`),
];

const ISSUED = [
  /\bAIza[\w-]{30,}|\bAQ\.[\w-]{30,}|\bya29\.[\w-]{20,}/dg,
  /\b(?:AKIA|ASIA)[A-Z0-9]{16}\b|\b(?:sk|rk)[-_][\w-]{20,}|\b(?:gh[pousr]_|github_pat_|glpat-|xox[a-z]-|npm_|hf_)[\w-]{20,}/dg,
  /\b(?:pypi-AgE|whsec_|do[por]_v1_|GOCSPX-|AGE-SECRET-KEY-1|ATATT3)[\w=-]{20,}/dg,
  /(?<![\w-])eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]{8,}/dg,
  // A diff can show the middle of a key, without its BEGIN line.
  /^[ +-]?[ \t]{0,20}([A-Za-z0-9+/]{60,76}={0,2})$/dgm,
];

const ASSIGNMENTS = [
  anyCase(`${NAME}${ASSIGNS}${QUOTED}`),
  // Unquoted, a value with a digit or a symbol in it is data, where a bare word may be a variable.
  anyCase(raw`${NAME}${ASSIGNS}(?!${EXPRESSION})(?=[^\s()]{0,200}[\d!@#%^])(?=([^\s"'\x60(),;<>]{6,}))\1(?![^\s,;])`),
  /\b[A-Z_]{0,40}(?:PASSWORD|PASSWD|_PASS(?![A-Z])|SECRET|TOKEN|_KEY)(?!_(?:FILE|PATH|URL|NAME|TYPE)=)[A-Z_]{0,40}=([^\s"'$]\S{3,})/dg,
  /passw(?:or)?d[ \t]?[:=][ \t]?(?!\w*password$)([a-z][a-z_-]{7,})$/dgim,
  anyCase(raw`${NAME}[ \t]?[:=][ \t]?([a-z]{20,})$`),
  anyCase(
    raw`(?:${SECRET_WORD})(?!${ABOUT_IT})(?<=<[\w:-]{1,60})[\w-]{0,40}>${GAP}(?:<!\[CDATA\[(.{4,500}?)\]\]>|([^<\n]{4,}))${GAP}</`,
  ),
  // JSON inside a string.
  anyCase(raw`(?:${SECRET_WORD})\\": ?\\"([^"\\\n]{4,})\\"`),
  // Connection strings, addresses and headers.
  /\w:([^\s"'@:]{3,200})@(?:tcp|unix)\(/dg,
  /(?<=\w;|[?&])(?:password|pwd|\w{0,20}(?:key|token|secret)(?==[^\s;&]{16})|sig)=([^\s;&"'`]{4,})/dgi,
  /:\/\/[^\s:@/]{0,100}:(?!\d+\/)([^\s/"']{3,200}|[^\s@"']{3,200})@/dg,
  /\b(?:Bearer|Basic) ([\w+/=.-]{16,})/dg,
];

/** The name is in one place and the value in the next. */
const PAIRS = [
  anyCase(
    raw`\b(?:name|key)["']?[ \t]?[:=][ \t]?["']?${FULL_NAME}["']?,?${GAP}["']?\w{0,10}:?value["']?[ \t]?[:=][ \t]?${ARGUMENT}`,
  ),
  anyCase(
    raw`(?:<(?:key|name)>${FULL_NAME}</\w+>${GAP}<(?:string|value)|\b(?:name|key)="${PASSWORD_NAME}")>([^<\n]{4,})</`,
  ),
  exactCase(
    raw`(?:\b(?:define|[gs]etenv|[GS]etenv|env|get|fetch|setdefault|config)\( ?["']${CONSTANT}["'],${GAP}(?:default=)?|#[ \t]?define[ \t]+${CONSTANT}[ \t]+)${QUOTED}`,
  ),
  anyCase(
    raw`(?:\b(?:[gs]etProperty|put)\("${PASSWORD_NAME}", ?|\b(?:set|with)_?\w{0,20}password\(|\b(?:store|key)Password )${QUOTED}`,
  ),
  exactCase(raw`\b${CONSTANT}["')\]]{0,3} (?:\|\||\?\?|\?:|or) ${QUOTED}`),
  anyCase(raw`\$\{[\w.-]{0,60}(?:${SECRET_WORD}):[-=]?([^\s$?+}-][^}\n]{3,200})\}`),
  exactCase(raw`\b(?:ENV|[Ss]et[Ee]nv|setx|set -g?x)[ \t]+${CONSTANT}[ \t]+${ARGUMENT}`),
  exactCase(
    raw`(?:\b(?:PASSWORD|(?:with|encrypted|login) password)[ (]|\b(?:IDENTIFIED|identified)(?: \w+ \w+)? (?:BY|by) )${QUOTED}`,
  ),
  exactCase(
    raw`(?:^[ +-]?[ \t]{0,20}(?:requirepass|masterauth|bindpw|rootpw)|\bmachine \S{1,100}\s{1,20}login \S{1,100}\s{1,20}password) ${ARGUMENT}`,
  ),
  exactCase(
    raw`(?:\bauth ?= ?|(?:BasicAuth|NetworkCredential|PasswordAuthentication|PasswordCredentials|\.login|WiFi\.begin))\([^,()\n]{1,80}, ?${QUOTED}`,
  ),
  exactCase(
    raw`\b(?:new PDO|new mysqli|mysqli?_connect|DriverManager\.getConnection)\((?:[^,()\n]{1,200}, ?){2}${QUOTED}`,
  ),
];

const COMMAND_LINES = [
  exactCase(
    raw`(?<![\w-])(?:--(?:[a-z]{1,20}-)?(?<!no-|ask-)password[ =]|-(?:store|key)pass |-pass(?:in|out)? pass:|ConvertTo-SecureString (?:-String )?(?=["']))(?![a-z]+ [a-z]+ |[A-Z]+\b)${ARGUMENT}`,
  ),
  exactCase(raw`\bcurl${SAME_COMMAND}(?:-[a-zA-Z]{0,5}[uU] ?|--(?:proxy-)?user[ =])["']?[^\s:"']{1,100}:([^\s"']{3,})`),
  exactCase(
    raw`\b(?:(?:mysql|mariadb)\w{0,10}${SAME_COMMAND}-p|(?:sshpass|(?:docker|podman|az) login|mongo(?:sh|dump)?)${SAME_COMMAND}-p ?|ldap[a-z]{3,6}${SAME_COMMAND}-w |redis-cli${SAME_COMMAND}-a |(?:sqlcmd|zip|unzip)${SAME_COMMAND}-P )${ARGUMENT}`,
  ),
  /\b(?:sqlplus \w{1,40}\/|smbclient [^\n%]{1,200}%|htpasswd -\w{0,3}b\w{0,3} \S{1,200} \S{1,80} )([^\s@"']{3,})/dg,
  /\becho ["']?\w{1,40}:([^\s"']{3,})["']? ?\| ?(?:sudo )?chpasswd/dg,
];

export const PATTERNS = [...BLOCKS, ...ISSUED, ...ASSIGNMENTS, ...PAIRS, ...COMMAND_LINES];
