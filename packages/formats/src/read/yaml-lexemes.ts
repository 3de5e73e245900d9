import { CST, Lexer } from "yaml";

const SHORTEST_FOLDED = 8;
const PLAIN_NUMBER = /^\d{1,15}(\.\d{1,20})?$/;

/**
 * The library keeps some hundred bytes for each number and comma. So a long list of plain numbers on one line
 * reaches it as a single quoted text of the same length, and its entries are kept here.
 */
export class FoldingLexer {
  /** By the offset of the list. */
  readonly folded = new Map<number, string[]>();
  /** About as many as the document will have nodes. */
  scalars = 0;

  *lex(text: string): Generator<string> {
    let [offset, skipTo] = [0, 0];
    for (const lexeme of new Lexer().lex(text)) {
      const start = offset;
      if (lexeme !== CST.SCALAR && lexeme !== CST.DOCUMENT && lexeme !== CST.FLOW_END)
        offset += lexeme.length;
      if (start < skipTo) continue;
      const list = lexeme === "[" && text[start] === "[" ? this.#fold(text, start) : undefined;
      if (list) skipTo = start + list.length;
      if (lexeme === CST.SCALAR || lexeme[0] === '"' || lexeme[0] === "'") this.scalars++;
      yield list ?? lexeme;
    }
  }

  #fold(text: string, start: number): string | undefined {
    const pattern = /\[([\d., ]*)\]/y;
    pattern.lastIndex = start;
    const [, inside = ""] = pattern.exec(text) ?? [];
    const entries = inside.split(",").map((entry) => entry.trim());
    if (entries.length < SHORTEST_FOLDED || !entries.every((entry) => PLAIN_NUMBER.test(entry)))
      return undefined;
    this.folded.set(start, entries);
    return `'${inside}'`;
  }
}
