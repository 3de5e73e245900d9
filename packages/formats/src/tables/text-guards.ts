/** What a spreadsheet would run as a formula, after any apostrophes that guard it. */
const FORMULA_START = /^'*[=+\-@]/;
const TOTALS_LABEL =
  /^((grand|sub)[ -]?)?(totals?|sum|summe|gesamt|totaal|totale|totaux|gesamtergebnis|zwischensumme|total général)( (\(.*\)|demand|capacity|units|stock|quantity|costs?|(of|all|per) .+))?\s?:?$/i;

export function guardFormula(text: string): string {
  return FORMULA_START.test(text) ? `'${text}` : text;
}

export function unguardFormula(text: string): string {
  return text.startsWith("'") && FORMULA_START.test(text) ? text.slice(1) : text;
}

/** Such as "Juice Total", as a spreadsheet's subtotals and pivot tables write it. It may be a name too. */
export function isSubtotalLabel(text: string): boolean {
  return /\s((sub-?)?total|sum|summe|ergebnis|totaal|totale):?$|^((sub-?)?total|summe|somme|totaal|totale):?\s|^((overall )?result|ergebnis|average)$/i.test(
    text,
  );
}

export function isTotalsLabel(text: string): boolean {
  return TOTALS_LABEL.test(text);
}

/** `text` without the pairs of quotation marks around it. */
function innermost(text: string): string {
  let depth = 0;
  while (2 * depth + 2 < text.length && text[depth] === '"' && text.at(-1 - depth) === '"') depth++;
  return text.slice(depth, text.length - depth);
}

const hasOuterSpace = (text: string): boolean => text !== text.trim();

/** Readers trim cells, so text that starts or ends with a space goes in quotation marks. */
export function guardSpaces(text: string): string {
  return hasOuterSpace(innermost(text)) ? `"${text}"` : text;
}

/** Readers skip totals rows, so a name such as Total goes in quotation marks. */
export function guardTotalsLabel(name: string): string {
  return isTotalsLabel(innermost(name)) ? `"${name}"` : name;
}

/** Undoes `guardSpaces` and `guardTotalsLabel`. */
export function unguardName(text: string): string {
  const inner = innermost(text);
  return inner !== text && (hasOuterSpace(inner) || isTotalsLabel(inner)) ? text.slice(1, -1) : text;
}
