import { CST, Lexer } from "yaml";

const NUMBER = String.raw`\d{1,15}(?:\.\d{1,20})?`;
const PLAIN_NUMBER = new RegExp(`^${NUMBER}$`);
const FLOW_LIST = /\[([\d., ]*)\]/y;
/** The last item is left out, as more may follow it on the next line. */
const BLOCK_ITEMS = new RegExp(String.raw`${NUMBER}(?=(\n *- ))(?:\1${NUMBER}){7,5000}(?=\1)`, "y");
const SHORTEST_FOLDED = 8;
/** Folding costs a fault among a list's lines its own line number, which a small file need not pay. */
const SMALLEST_WITH_FOLDED_BLOCKS = 500_000;

/** Numbers that reach the library as one text: a whole list, or some items of one. */
export interface Fold {
  entries: string[];
  isWholeList: boolean;
}

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/**
 * The library keeps some hundred bytes for each number and comma. So a long run of plain numbers reaches it as
 * a single quoted text of the same length, and its entries are kept here.
 */
export class FoldingLexer {
  /** By offset. */
  readonly folded = new Map<number, Fold>();
  /** About as many as the document will have nodes. */
  scalars = 0;

  *lex(text: string): Generator<string> {
    let [offset, skipTo, dashAt] = [0, 0, -Infinity];
    for (const lexeme of new Lexer().lex(text)) {
      const start = offset;
      if (lexeme !== CST.SCALAR && lexeme !== CST.DOCUMENT && lexeme !== CST.FLOW_END)
        offset += lexeme.length;
      if (start < skipTo) continue;
      let length = 0;
      if (lexeme === "-") dashAt = start;
      else if (lexeme === "[") length = this.#foldList(text, start);
      else if (lexeme === CST.SCALAR && start === dashAt + 2) length = this.#foldItems(text, start);
      skipTo = start + length;
      if (lexeme === CST.SCALAR || lexeme[0] === '"' || lexeme[0] === "'") this.scalars++;
      yield length > 0 ? `'${"0".repeat(length - 2)}'` : lexeme;
    }
  }

  /** These return the length of what they folded. */
  #foldList(text: string, start: number): number {
    const [whole = "", inside = ""] = matchAt(FLOW_LIST, text, start) ?? [];
    const entries = inside.split(",").map((entry) => entry.trim());
    if (entries.length < SHORTEST_FOLDED || !entries.every((entry) => PLAIN_NUMBER.test(entry))) return 0;
    this.folded.set(start, { entries, isWholeList: true });
    return whole.length;
  }

  #foldItems(text: string, start: number): number {
    const [whole, lead] =
      (text.length >= SMALLEST_WITH_FOLDED_BLOCKS && matchAt(BLOCK_ITEMS, text, start)) || [];
    // The first dash must start its line, and stand where the others do.
    if (!whole || !text.startsWith(lead!, start - lead!.length)) return 0;
    this.folded.set(start, { entries: whole.split(lead!), isWholeList: false });
    return whole.length;
  }
}
