// Ready-made readers turn error cells and unsaved formulas into blanks, which would be silent misreads here,
// and fill the whole rectangle up to a stray cell. So this folder reads the few parts that hold values itself.
import { posix } from "node:path";
import { InputError, messageOf, quoted } from "@lotsmith/core";
import type { Pace } from "../input/pace.ts";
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

async function linksOf(archive: ZipArchive, part: string): Promise<Link[]> {
  const folder = posix.dirname(part);
  const xml = await archive.text(posix.join(folder, "_rels", `${posix.basename(part)}.rels`));
  return tagsNamed(xml, "Relationship").map((tag) => ({
    id: attribute(tag, "Id"),
    kind: posix.basename(attribute(tag, "Type") ?? ""),
    part: posix.resolve("/", folder, attribute(tag, "Target") ?? "").slice(1),
  }));
}

async function readStrings(xml: string, pace: Pace): Promise<string[]> {
  const strings: string[] = [];
  const tags = xmlTags(xml);
  await pace.each(tags, (tag) => tag.name === "si" && strings.push(richText(tags, "/si")));
  return strings;
}

async function workbookPart(archive: ZipArchive, file: string): Promise<string> {
  const links = archive.has("_rels/.rels") ? await linksOf(archive, "") : [];
  const part = links.find(({ kind }) => kind === "officeDocument")?.part ?? "xl/workbook.xml";
  if (part.endsWith(".xml") && archive.has(part)) return part;
  throw new InputError("is not an .xlsx workbook; open it and save it as one", file);
}

async function asDamage<Result>(file: string, pace: Pace, read: () => Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    // An abort is no damage, and the turn throws it again.
    await pace.turn();
    if (error instanceof InputError) throw error;
    // Node's own errors carry a code, and speak of buffers.
    const detail = "code" in (error as Error) ? "it cannot be unpacked" : messageOf(error);
    throw new InputError(`the workbook is damaged: ${detail}`, file);
  }
}

async function listSheets(archive: ZipArchive, file: string, pace: Pace): Promise<SheetSource[]> {
  const main = await workbookPart(archive, file);
  const [xml, links] = [await archive.text(main), await linksOf(archive, main)];
  const isSet = (name: string, flag: string): boolean =>
    tagsNamed(xml, name).some((tag) => /1|true/.test(attribute(tag, flag) ?? ""));
  const linked = async (kind: string): Promise<string> => {
    const link = links.find((candidate) => candidate.kind === kind);
    // A workbook without text may link to shared strings that it does not hold.
    return link && (kind === "styles" || archive.has(link.part)) ? archive.text(link.part) : "";
  };
  const shared: SharedParts = {
    strings: await readStrings(await linked("sharedStrings"), pace),
    formats: readNumberFormats(await linked("styles")),
    countsFrom1904: isSet("workbookPr", "date1904"),
    asksToCalculate: isSet("calcPr", "fullCalcOnLoad"),
  };
  const parts = new Map(links.map(({ id, part }) => [id, part]));
  return tagsNamed(xml, "sheet").map((tag) => {
    const name = unescapeText(attribute(tag, "name") ?? "");
    const label = `sheet ${quoted(name)}`;
    const part = parts.get(attribute(tag, "id")) ?? "";
    const load: SheetSource["load"] = async () =>
      asDamage(file, pace, async () => ({
        name,
        label,
        ...(await readSheetRows(await archive.text(part), shared, `${file}: ${label}`, pace)),
      }));
    return { name, label, load };
  });
}

export function openWorkbook(bytes: Buffer, file: string, pace: Pace): Promise<SheetSource[]> {
  return asDamage(file, pace, () => listSheets(new ZipArchive(bytes, file), file, pace));
}
