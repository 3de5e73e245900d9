import { InputError, quoted } from "@lotsmith/core";
import {
  type Alias,
  Composer,
  type CST,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  type ParsedNode,
  Parser,
  type YAMLMap,
} from "yaml";
import { INPUT_LIMITS, overByteLimit, overLimit } from "../input/input-limits.ts";
import { type Pace, refuseWithoutRoom } from "../input/pace.ts";
import { type Fold, FoldingLexer } from "./yaml-lexemes.ts";
import { lineAt, type Path, syntaxError, type TextDocument } from "../input/text-document.ts";

type Fail = (offset: number, cause: string) => never;

/** Fields that hold names, in which `007` and `1.10` are text. The last stands for the entries of `periods`. */
const NAME_FIELDS = new Set(
  "id name family product initialProduct from to through machine period order periods[]".split(" "),
);
const BYTES_PER_NODE = 180;
const TOO_DEEP = `the nesting is ${overLimit(INPUT_LIMITS.nesting, "levels")}`;

/** Stops at the first level too many, before anything recurses into it. */
async function shallowTokens(lexemes: Iterable<string>, fail: Fail, pace: Pace): Promise<CST.Token[]> {
  const [parser, tokens] = [new Parser(), [] as CST.Token[]];
  await pace.each(lexemes, (lexeme) => {
    tokens.push(...parser.next(lexeme));
    if (parser.stack.length > INPUT_LIMITS.nesting + 2) fail(parser.offset, TOO_DEEP);
  });
  return [...tokens, ...parser.end()];
}

function parseRoot(tokens: CST.Token[], text: string, fail: Fail): ParsedNode | null {
  // The library's own check of keys takes quadratic time.
  const composer = new Composer({ uniqueKeys: false });
  const [document, second] = composer.compose(tokens, true, text.length);
  const [error] = document.errors;
  if (error) {
    const hint = error.pos[0] >= text.trimEnd().length ? "; is the file cut off?" : "";
    fail(error.pos[0], `not valid YAML: ${error.message.slice(0, 200)}${hint}`);
  }
  if (second && second.contents?.range[0] !== second.contents?.range[1])
    fail(second.range[0], "a second YAML document starts here; a file holds one");
  return document.contents;
}

/** Turns nodes into plain values, keeping names as written and bounding what aliases repeat. */
class ValueBuilder {
  readonly #anchors = new Map<string, ParsedNode>();
  readonly #targets = new Map<Alias, ParsedNode>();
  readonly #fail: Fail;
  readonly #folded: Map<number, Fold>;
  #openAliases = 0;
  #repeated = 0;

  constructor(fail: Fail, folded: Map<number, Fold>) {
    this.#folded = folded;
    this.#fail = fail;
  }

  build(node: ParsedNode | null, field = "", depth = 0): unknown {
    if (!node) return null;
    const [offset] = node.range;
    if (depth > INPUT_LIMITS.nesting) this.#fail(offset, TOO_DEEP);
    const numbers = isScalar(node) ? this.#folded.get(offset)?.entries : undefined;
    if (this.#openAliases > 0 && (this.#repeated += 1 + (numbers?.length ?? 0)) > INPUT_LIMITS.aliasedValues)
      this.#fail(offset, `what aliases repeat is ${overLimit(INPUT_LIMITS.aliasedValues, "values")}`);
    if (isAlias(node)) return this.#expand(node, field, depth);
    if (node.anchor && this.#openAliases === 0) this.#anchors.set(node.anchor, node);
    if (numbers)
      return NAME_FIELDS.has(this.#isSplice(node) ? field : `${field}[]`) ? numbers : numbers.map(Number);
    if (isMap(node)) return this.#fields(node, depth + 1);
    if (isSeq(node))
      return node.items.flatMap((item) => {
        const value = this.build(item, `${field}[]`, depth + 1);
        return this.#isSplice(item) ? value : [value];
      });
    if (!isScalar(node)) return this.#fail(offset, "expected a list, named fields or a single value");
    return NAME_FIELDS.has(field) && node.value !== null ? node.source : node.value;
  }

  #isSplice(node: ParsedNode | null): boolean {
    return isScalar(node) && this.#folded.get(node.range[0])?.isWholeList === false;
  }

  #expand(alias: Alias.Parsed, field: string, depth: number): unknown {
    const target =
      this.#targets.get(alias) ??
      this.#anchors.get(alias.source) ??
      this.#fail(alias.range[0], `the alias ${quoted(`*${alias.source}`)} has no anchor before it`);
    this.#targets.set(alias, target);
    this.#openAliases++;
    const value = this.build(target, field, depth);
    this.#openAliases--;
    return value;
  }

  #fields(map: YAMLMap.Parsed, depth: number): object {
    const fields = new Map<string, unknown>();
    for (const { key, value } of map.items) {
      const offset = (key ?? map).range[0];
      const name = isScalar(key) ? key.source : this.#fail(offset, "expected a field name");
      if (fields.has(name)) this.#fail(offset, `the field ${quoted(name)} is given twice`);
      fields.set(name, this.build(value, name, depth));
    }
    if (!fields.has("<<")) return Object.fromEntries(fields);
    const merged = [fields.get("<<")].flat().reverse();
    if (merged.some((part) => !part || typeof part !== "object"))
      this.#fail(map.range[0], "<< merges only named fields");
    fields.delete("<<");
    return Object.fromEntries([...merged.flatMap((part) => Object.entries(part as object)), ...fields]);
  }
}

function offsetOf(node: ParsedNode, [step, ...rest]: Path, folded: Map<number, Fold>): number {
  const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.source === step) : undefined;
  if (pair) return pair.value && rest.length > 0 ? offsetOf(pair.value, rest, folded) : pair.key.range[0];
  const isListed =
    isSeq(node) &&
    !node.items.some((item) => folded.get((item as ParsedNode)?.range?.[0])?.isWholeList === false);
  const item = isListed && typeof step === "number" ? (node.items[step] as ParsedNode) : undefined;
  return item?.range ? offsetOf(item, rest, folded) : node.range[0];
}

export async function parseYaml(text: string, file: string, pace: Pace): Promise<TextDocument> {
  if (text.length > INPUT_LIMITS.yamlBytes)
    throw new InputError(`the file is ${overByteLimit(INPUT_LIMITS.yamlBytes)} for YAML; use JSON`, file);
  const fail: Fail = (offset, cause) => {
    throw syntaxError(text, offset, cause, file);
  };
  const lexer = new FoldingLexer();
  const tokens = await shallowTokens(lexer.lex(text), fail, pace);
  refuseWithoutRoom(lexer.scalars * BYTES_PER_NODE, file, "use JSON");
  const root = parseRoot(tokens, text, fail);
  tokens.length = 0;
  await pace.turn();
  return {
    value: new ValueBuilder(fail, lexer.folded).build(root),
    linesOf: (paths) => paths.map((path) => lineAt(text, root ? offsetOf(root, path, lexer.folded) : 0)),
  };
}
