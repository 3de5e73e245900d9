import fc from "fast-check";

export const FORMS = ["plant.json", "plant.yaml", "plant.xlsx", "plant"];

const TRAPS = [
  "007",
  "7",
  "1.10",
  "1e3",
  "=A1",
  "'=A1",
  "-1",
  "@x",
  "Total",
  '"Total"',
  " a",
  "a",
  "A",
  "a,b",
  "a;b",
  'a"b',
  "a\nb",
  "a\tb",
  "no",
  "null",
  "~",
  "*",
  "(any)",
  "idle",
  "x",
  "Product",
  "Period",
  "Quantity",
  "From",
  "Notes",
  "W1 (h)",
  "2026-03-02",
  "02.03.2026",
  "é",
  "e\u0301",
  "日本",
  "<b>&amp;",
  "_x0041_",
  "\u001b[31m",
  "__proto__",
  "constructor",
  "1,234",
];
export const name = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...TRAPS) },
  fc.string({ minLength: 1 }),
);
export const names = (most: number) => fc.uniqueArray(name, { minLength: 1, maxLength: most });
export const amount = fc.oneof(
  fc.nat(2000),
  fc.constantFrom(1.234, 0.125, 1e-7, 1 / 3),
  fc.double({ min: 0, max: 1e12, noNaN: true }).map((value) => value + 0),
);
export const some = (required: object, optional: object) =>
  fc.record({ ...required, ...optional } as never, {
    requiredKeys: Object.keys(required) as never,
    noNullPrototype: true,
  });

export const each = <Item>(items: Item[], make: (item: Item, k: number) => fc.Arbitrary<unknown>) =>
  fc.tuple(...items.map(make));
