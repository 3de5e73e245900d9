import { printable } from "@lotsmith/core";

/** Markup that is safe to put in a page. Only `markup` makes it, so users' text can never become any. */
class Html {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}
export type { Html };

export type Content = Html | string | number | false | undefined | readonly Content[];

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

function sourceOf(content: Content): string {
  if (content instanceof Html) return content.source;
  if (content === false || content === undefined) return "";
  if (typeof content === "number") return String(Number(content.toFixed(3)));
  if (typeof content !== "string") return content.map(sourceOf).join("");
  return printable(content).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** Each template's text on one line. A large report fills some of them a hundred thousand times. */
const unwrapped = new WeakMap<TemplateStringsArray, string[]>();

/** A template whose values are escaped. Numbers are for coordinates; format those that people read. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Html {
  if (!unwrapped.has(parts))
    unwrapped.set(
      parts,
      parts.map((part) => part.replace(/\n\s*/g, " ")),
    );
  return new Html(
    unwrapped
      .get(parts)!
      .map((part, k) => part + sourceOf(values[k]))
      .join(""),
  );
}

/** An attribute that the page shows on hover, with the first line as its title. */
export function tip(...lines: (string | false | undefined)[]): Html {
  return markup`data-tip="${lines.filter(Boolean).join("\n")}"`;
}

const BRIEF = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/** A number in about five characters, for a label. */
export const brief = (value: number): string => BRIEF.format(value);

export function panel(id: string, title: string, hint: Content, body: Content): Html {
  return markup`<section id="${id}"><header><h2>${title}</h2><p>${hint}</p></header>${body}</section>`;
}

/** An entry of a legend. `look` is a class that colours its swatch. */
export function key(look: string, label: string): Html {
  return markup`<span class="key"><i class="${look}"></i>${label}</span>`;
}

/** Columns whose title starts with `#` hold figures. */
export function dataTable(header: string[], rows: Content[][]): Html {
  const align = header.map((title) => title.startsWith("#") && markup` class="figure"`);
  return markup`<table class="data">
    <thead><tr>${header.map((title, c) => markup`<th${align[c]}>${title.replace(/^#/, "")}</th>`)}</tr></thead>
    <tbody>${rows.map((row) => markup`<tr>${row.map((cell, c) => markup`<td${align[c]}>${cell}</td>`)}</tr>`)}</tbody>
  </table>`;
}

/** Says that a list was cut short. */
export function leftOut(total: number, shown: number, things: string): Content {
  return total > shown && markup`<p class="quiet">${total - shown} more ${things} are in the workbook.</p>`;
}
