import { readIfPresent } from "../runtime/files.ts";

/** The first file that exists and matches decides. A fresh checkout has no dependencies, so they are installed. */
const SIGNS: [file: string, content: RegExp, command: string][] = [
  ["pnpm-lock.yaml", /^/, "pnpm install && pnpm test"],
  ["yarn.lock", /^/, "yarn install && yarn test"],
  ["package-lock.json", /^/, "npm ci && npm test"],
  ["package.json", /"test"\s*:/, "npm install && npm test"],
  ["Cargo.toml", /^/, "cargo test"],
  ["go.mod", /^/, "go test ./..."],
  ["uv.lock", /^/, "uv run pytest"],
  ["poetry.lock", /^/, "poetry install && poetry run pytest"],
  ["pyproject.toml", /pytest/, "pytest"],
  ["pytest.ini", /^/, "pytest"],
  ["pom.xml", /^/, "mvn test"],
  ["gradlew", /^/, "./gradlew test"],
  ["Rakefile", /^/, "bundle exec rake"],
  ["Makefile", /^test:/m, "make test"],
  ["Makefile", /^check:/m, "make check"],
];

/** A command to suggest for --verify. It is never run unasked, since a cloned repository must not choose commands. */
export function evidentTestCommand(workTree: string): string | undefined {
  const manifest = readIfPresent(workTree, "package.json");
  const hasTestScript = manifest !== undefined && /"test"\s*:(?!.*no test specified)/.test(manifest);
  return SIGNS.find(([file, content, command]) => {
    const text = readIfPresent(workTree, file);
    return text !== undefined && content.test(text) && (hasTestScript || !/npm|yarn/.test(command));
  })?.[2];
}
