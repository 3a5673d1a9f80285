import type { XmlDocument, XmlElement } from "@rgrove/parse-xml";
import { byType } from "../identities.ts";
import type { Identify, Language } from "../language.ts";
import type { RawNode } from "../node.ts";
import { branch } from "./data.ts";

/** In a well-formed start tag. The parser gives no places inside one. */
const TAG_PART = /<[^\s/>]+|([^\s=/>]+\s*=\s*(?:"[^"]*"|'[^']*'))|\/?>/gy;
const LABEL = /\s(?:[\w-]+:)?(?:name|id|key|Include|package)\s*=\s*("[^"]*"|'[^']*')/;
/** The elements of build files and resources that mean the same wherever they stand. */
const UNORDERED =
  /^(dependency|exclusion|module|string|plurals|color|dimen|data|uses-permission|\w*Reference|PackageVersion|\w*depend)$/;

function rawNodeTag(text: string, start: number): RawNode {
  const parts: RawNode[] = [];
  for (let at = start; !/>$/.test(parts.at(-1)?.type ?? ""); ) {
    while (/\s/.test(text.charAt(at))) at++;
    TAG_PART.lastIndex = at;
    const [part = ">", attribute] = TAG_PART.exec(text) ?? [];
    parts.push({ type: attribute ? "attribute" : part, start: at, end: at + part.length });
    at += part.length;
  }
  return branch("tag", parts);
}

function rawNodeContent(text: string, { children }: XmlDocument | XmlElement): RawNode[] {
  return children.map((node) => {
    const { type, start, end } = node;
    if (!("attributes" in node)) return { type, start, end };
    const parts = () => {
      const tag = rawNodeTag(text, start);
      const closing = tag.end < end ? [{ type: ">", start: text.lastIndexOf("</", end - 1), end }] : [];
      return [tag, ...rawNodeContent(text, node), ...closing];
    };
    return { type, start, end, children: parts };
  });
}

const element: Identify = ({ children: [tag, ...content], parent }) => {
  const name = tag?.children[0]?.text.slice(1) ?? "";
  const artifact = content.find(({ text }) => text.startsWith("<artifactId>"))?.essence;
  const label =
    LABEL.exec(tag?.text ?? "")?.[1]
      ?.slice(1, -1)
      .toLowerCase() ??
    artifact ??
    (content.length === 2 && UNORDERED.test(name) ? content[0]?.text : "");
  if (parent?.text.startsWith("<properties>")) return { name, declares: [name] };
  return { name: `${name} ${label}`, isPositional: !UNORDERED.test(name) };
};

export const xml: Language = {
  async load() {
    const { parseXml, XmlError } = (await import("@rgrove/parse-xml")).default;
    const options = {
      includeOffsets: true,
      ignoreUndefinedEntities: true,
      preserveCdata: true,
      preserveComments: true,
      preserveDocumentType: true,
      preserveXmlDeclaration: true,
    };
    return (text) => {
      try {
        return { root: branch("document", rawNodeContent(text, parseXml(text, options)), 0, text.length) };
      } catch (error) {
        if (error instanceof XmlError) return undefined;
        throw error;
      }
    };
  },
  lists: {
    element: { identify: byType({ element }) },
    tag: { identify: byType({ attribute: ({ text }) => ({ name: text.split("=", 1).join("").trim() }) }) },
  },
};
