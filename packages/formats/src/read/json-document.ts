import { InputError, quoted } from "@lotsmith/core";
import { printParseErrorCode, visit } from "jsonc-parser";
import { INPUT_LIMITS, overLimit } from "../input/input-limits.ts";
import type { Pace } from "../input/pace.ts";
import { lineAt, syntaxError, type TextDocument } from "../input/text-document.ts";
import { offsetsIn, surveyJson } from "./json-survey.ts";

const SYNTAX_FAULTS: Record<string, string> = {
  InvalidSymbol: "expected text in double quotes, a finite number, true, false or null",
  PropertyNameExpected: "expected a field name in double quotes; is there a comma too many?",
  ValueExpected: "expected a value; is there a comma too many?",
  ColonExpected: "expected a colon after the field name",
  CommaExpected: "expected a comma",
  CloseBraceExpected: "expected a closing brace",
  CloseBracketExpected: "expected a closing bracket",
  EndOfFileExpected: "expected the end of the file",
  InvalidCommentToken: "JSON has no comments; YAML does",
  UnexpectedEndOfString: "the closing quotation mark is missing",
  InvalidEscapeCharacter: "a backslash in text must be doubled",
};

/** `JSON.parse` names no line, keeps the last of two equal keys, and nests without end. */
function checkSyntax(text: string, file: string): void {
  const open: (Set<string> | undefined)[] = [];
  const fail = (offset: number, cause: string): never => {
    throw syntaxError(text, offset, cause, file);
  };
  const enter = (offset: number, keys?: Set<string>): void => {
    if (open.push(keys) <= INPUT_LIMITS.nesting) return;
    fail(offset, `the nesting is ${overLimit(INPUT_LIMITS.nesting, "levels")}`);
  };
  const leave = (): void => void open.pop();
  const onObjectProperty = (key: string, offset: number): void => {
    const keys = open.at(-1)!;
    if (keys.has(key)) fail(offset, `the field ${quoted(key)} is given twice`);
    keys.add(key);
  };
  const onError = (code: number, offset: number, length: number): void => {
    const isAtEnd = open.length > 0 && text.slice(offset + length).trim() === "";
    const found = text.slice(offset, offset + length);
    if (isAtEnd && !/^[\]}]$/.test(found)) fail(offset, "the JSON ends too early; is the file cut off?");
    const fault = SYNTAX_FAULTS[printParseErrorCode(code)] ?? "this cannot be read";
    fail(offset, `not valid JSON at ${quoted(found)}: ${fault}`);
  };
  visit(
    text,
    {
      onObjectBegin: (offset) => enter(offset, new Set()),
      onArrayBegin: (offset) => enter(offset),
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty,
      onError,
    },
    { disallowComments: true },
  );
}

export async function parseJson(text: string, file: string, pace: Pace): Promise<TextDocument> {
  const { groups, values, isSuspect } = await surveyJson(text, pace);
  if (isSuspect) checkSyntax(text, file);
  if (groups > INPUT_LIMITS.jsonGroups)
    throw new InputError(
      `the file is ${overLimit(INPUT_LIMITS.jsonGroups, "lists and sets of fields")}`,
      file,
    );
  if (values > INPUT_LIMITS.jsonValues)
    throw new InputError(`the file is ${overLimit(INPUT_LIMITS.jsonValues, "values")}`, file);
  try {
    const value: unknown = JSON.parse(text);
    await pace.turn();
    return { value, linesOf: (paths) => offsetsIn(text, paths).map((offset) => lineAt(text, offset)) };
  } catch (error) {
    if (error instanceof SyntaxError) checkSyntax(text, file);
    throw error;
  }
}
