import { quoted, type Resource } from "@lotsmith/core";
import { headingKey } from "../tables/columns.ts";
import type { TableRow } from "../tables/table-row.ts";
import type { PlantDraft } from "./plant-draft.ts";
import { machineIn } from "./read-calendar.ts";
import { RESOURCE, USE } from "./whole-plant-layout.ts";

/** A resource may have several rows, one for each machine that takes it. */
export function readResourceNames(
  { resourceNames, origins, reading }: PlantDraft,
  rows: TableRow[],
): Resource[] {
  const spellings = new Map<string, string>();
  return rows.flatMap((row) => {
    const id = row.requiredName(RESOURCE.id);
    if (id === undefined || resourceNames.isExactly(id)) return [];
    if (row.cell(USE.machine) !== undefined && resourceNames.get(id)) return [];
    // A crew spelt in two ways would have its hours twice.
    const first = spellings.get(headingKey(id));
    if (first)
      reading.warn(row.place(RESOURCE.id), `${quoted(id)} is read as another resource than ${quoted(first)}`);
    else spellings.set(headingKey(id), id);
    const resource = origins.noteRow({ id } as Resource, row, RESOURCE);
    resourceNames.add(id, resource);
    return [resource];
  });
}

function readCapacity(resource: Resource, row: TableRow): void {
  const capacity = row.amount(RESOURCE.capacity);
  if (capacity === undefined) return;
  if ((resource.capacity ??= capacity) === capacity) return;
  row.fail(RESOURCE.capacity, "differs from an earlier row of this resource; give it once");
}

/** A row without a machine is for each machine that has no row of its own. */
function readUses(draft: PlantDraft, resource: Resource, rows: TableRow[]): void {
  const { machine: _, ...counts } = USE;
  const named = rows.map((row) => machineIn(draft, row, USE.machine));
  resource.uses = rows.flatMap((row, k) => {
    const fields = row.fields(counts);
    const machines =
      named[k] === null
        ? draft.machines.filter((machine) => !named.includes(machine))
        : [named[k] ?? []].flat();
    return machines.map(({ id }) => draft.origins.noteRow({ machine: id, ...fields }, row, USE));
  });
}

/** Reads the single capacities, and the uses in either table. */
export function readResources(
  draft: PlantDraft,
  resources: Resource[],
  own: TableRow[],
  uses: TableRow[],
): void {
  const rowsOf = new Map(resources.map((resource): [Resource, TableRow[]] => [resource, []]));
  for (const row of [...own, ...uses]) {
    const resource = draft.resourceNames.in(row, RESOURCE.id);
    if (!resource) continue;
    readCapacity(resource, row);
    if (Object.values(USE).some((column) => row.cell(column) !== undefined)) rowsOf.get(resource)!.push(row);
  }
  for (const [resource, rows] of rowsOf) readUses(draft, resource, rows);
}
