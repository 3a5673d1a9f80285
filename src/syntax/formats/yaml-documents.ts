import type * as Yaml from "yaml";
import { LIMITS } from "../../runtime/limits.ts";

type Library = Pick<typeof Yaml, "Lexer" | "Parser" | "Composer">;

function* shallowTokens({ Lexer, Parser }: Library, text: string): Generator<Yaml.CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > LIMITS.yamlDepth) throw new RangeError("The YAML is nested too deeply.");
  }
  yield* parser.end();
}

/**
 * As `parseAllDocuments`, but deep nesting throws a RangeError. Left to itself the library catches the overflow of
 * the stack and goes on at its very end, where V8 aborts the process as soon as it has to compile a pattern.
 */
export function readYamlDocuments(
  library: Library,
  text: string,
  options: Yaml.SchemaOptions = {},
): Yaml.Document.Parsed[] {
  // The library's own check for repeated keys compares every key with every other.
  return [...new library.Composer({ ...options, uniqueKeys: false }).compose(shallowTokens(library, text))];
}
