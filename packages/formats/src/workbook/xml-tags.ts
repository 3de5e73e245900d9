const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };
const SECTION_ENDS = [
  ["<![CDATA[", "]]>"],
  ["<!--", "-->"],
];

export interface Tag {
  /** Without a namespace prefix. A closing tag is `/name`, and `<a/>` gives both `a` and `/a`. */
  name: string;
  /** The tag as written, for `attribute`. */
  source: string;
  /** The text between the tag before and this one. */
  textBefore: string;
}

function decodeEntities(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:#(\d{1,7}|x[\da-fA-F]{1,6})|(lt|gt|amp|quot|apos));/g, (_, code, name) =>
    name ? ENTITIES[name] : String.fromCodePoint(Number(`0${code}`)),
  );
}

function endOf(xml: string, mark: string, from: number): number {
  const at = xml.indexOf(mark, from);
  if (at < 0) throw new Error("a part ends too early");
  return at;
}

function tagEnd(xml: string, start: number): number {
  for (let at = start; at < xml.length; at++) {
    if (xml[at] === ">") return at;
    if (xml[at] === '"' || xml[at] === "'") at = endOf(xml, xml[at], at + 1);
  }
  throw new Error("a part ends too early");
}

/**
 * The tags of a workbook's part, in one pass and without a tree. Declared entities are never expanded.
 * Of alternative contents only the fallback counts, as the choices need extensions (ECMA-376 part 3).
 */
export function* xmlTags(xml: string): Generator<Tag> {
  let [textBefore, openChoices] = ["", 0];
  for (let at = 0, start = xml.indexOf("<"); start >= 0; start = xml.indexOf("<", at)) {
    textBefore += decodeEntities(xml.slice(at, start));
    const section = xml[start + 1] === "!" && SECTION_ENDS.find(([open]) => xml.startsWith(open, start));
    if (section) {
      const [open, close] = section;
      const end = endOf(xml, close, start);
      if (close === "]]>") textBefore += xml.slice(start + open.length, end);
      at = end + close.length;
      continue;
    }
    at = tagEnd(xml, start) + 1;
    const source = xml.slice(start, at);
    const [, slash, name] = /^<(\/?)(?:[^\s/>:]*:)?([^\s/>]*)/.exec(source)!;
    const isEmpty = source.endsWith("/>");
    if (name === "Choice" && !isEmpty) openChoices += slash ? -1 : 1;
    if (openChoices <= 0) yield { name: slash + name, source, textBefore };
    textBefore = "";
    if (isEmpty && openChoices <= 0) yield { name: `/${name}`, source, textBefore };
  }
}

const attributePatterns = new Map<string, RegExp>();

export function attribute({ source }: Tag, name: string): string | undefined {
  if (!attributePatterns.has(name))
    attributePatterns.set(name, new RegExp(`[\\s:]${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`));
  const match = attributePatterns.get(name)!.exec(source);
  return match ? decodeEntities(match[1] ?? match[2]) : undefined;
}

/** Undoes the `_x001B_` spelling of characters that XML cannot hold. */
export function unescapeText(text: string): string {
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
}

/** Reads on to the closing tag `end`, and joins the runs of text on the way, leaving out phonetic guides. */
export function richText(tags: Iterator<Tag>, end: string): string {
  let [text, isPhonetic] = ["", false];
  for (let next = tags.next(); !next.done && next.value.name !== end; next = tags.next()) {
    const { name, textBefore } = next.value;
    if (name === "rPh" || name === "/rPh") isPhonetic = name === "rPh";
    if (name === "/t" && !isPhonetic) text += textBefore;
  }
  return unescapeText(text).trim();
}
