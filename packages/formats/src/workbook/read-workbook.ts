// Ready-made readers turn error cells and unsaved formulas into blanks, which would be silent misreads here,
// and fill the whole rectangle up to a stray cell. So this folder reads the few parts that hold values itself.
import { posix } from "node:path";
import { InputError, messageOf, quoted } from "@lotsmith/core";
import type { SheetSource } from "../input/sheet.ts";
import { readNumberFormats } from "./number-formats.ts";
import { readSheetRows, type SharedParts } from "./sheet-rows.ts";
import { attribute, richText, type Tag, unescapeText, xmlTags } from "./xml-tags.ts";
import { ZipArchive } from "./zip-archive.ts";

const MOST_LISTED = 10_000;

interface Link {
  id: string | undefined;
  /** The last word of its type, such as `worksheet`. */
  kind: string;
  part: string;
}

function tagsNamed(xml: string, name: string): Tag[] {
  const found: Tag[] = [];
  for (const tag of xmlTags(xml))
    if (tag.name === name && found.push(tag) > MOST_LISTED) throw new Error("it lists too many parts");
  return found;
}

function linksOf(archive: ZipArchive, part: string): Link[] {
  const folder = posix.dirname(part);
  const xml = archive.text(posix.join(folder, "_rels", `${posix.basename(part)}.rels`));
  return tagsNamed(xml, "Relationship").map((tag) => ({
    id: attribute(tag, "Id"),
    kind: posix.basename(attribute(tag, "Type") ?? ""),
    part: posix.resolve("/", folder, attribute(tag, "Target") ?? "").slice(1),
  }));
}

function readStrings(xml: string): string[] {
  const strings: string[] = [];
  const tags = xmlTags(xml);
  for (const tag of tags) if (tag.name === "si") strings.push(richText(tags, "/si"));
  return strings;
}

function workbookPart(archive: ZipArchive, file: string): string {
  const links = archive.has("_rels/.rels") ? linksOf(archive, "") : [];
  const part = links.find(({ kind }) => kind === "officeDocument")?.part ?? "xl/workbook.xml";
  if (part.endsWith(".xml") && archive.has(part)) return part;
  throw new InputError("is not an .xlsx workbook; open it and save it as one", file);
}

function asDamage<Result>(file: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) throw error;
    // Node's own errors carry a code, and speak of buffers.
    const detail = "code" in (error as Error) ? "it cannot be unpacked" : messageOf(error);
    throw new InputError(`the workbook is damaged: ${detail}`, file);
  }
}

function listSheets(archive: ZipArchive, file: string): SheetSource[] {
  const main = workbookPart(archive, file);
  const [xml, links] = [archive.text(main), linksOf(archive, main)];
  const linked = (kind: string): string => {
    const link = links.find((candidate) => candidate.kind === kind);
    // A workbook without text may link to shared strings that it does not hold.
    return link && (kind === "styles" || archive.has(link.part)) ? archive.text(link.part) : "";
  };
  const shared: SharedParts = {
    strings: readStrings(linked("sharedStrings")),
    formats: readNumberFormats(linked("styles")),
    countsFrom1904: tagsNamed(xml, "workbookPr").some((tag) =>
      /1|true/.test(attribute(tag, "date1904") ?? ""),
    ),
  };
  const parts = new Map(links.map(({ id, part }) => [id, part]));
  return tagsNamed(xml, "sheet").map((tag) => {
    const name = unescapeText(attribute(tag, "name") ?? "");
    const label = `sheet ${quoted(name)}`;
    const part = parts.get(attribute(tag, "id")) ?? "";
    const load: SheetSource["load"] = async () =>
      asDamage(file, () => ({
        name,
        label,
        rows: readSheetRows(archive.text(part), shared, `${file}: ${label}`),
      }));
    return { name, label, load };
  });
}

export function openWorkbook(bytes: Buffer, file: string): SheetSource[] {
  return asDamage(file, () => listSheets(new ZipArchive(bytes, file), file));
}
