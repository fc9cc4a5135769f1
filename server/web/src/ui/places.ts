/** Finds the places that diagnostics name in the text of a document. */
import { jsonLanguage } from "@codemirror/lang-json";
import type { SyntaxNode } from "@lezer/common";
import type { Diagnostic } from "../api/documents";

export interface Span {
  from: number;
  to: number;
}
export interface Mark extends Span {
  severity: "error" | "warning";
  message: string;
}

/** Lines and columns count from 1, and columns count characters. */
export function offsetOf(text: string, line: number, column = 1): number {
  const lines = text.split("\n", line);
  const before = [...(lines.pop() ?? "")].slice(0, Math.max(column - 1, 0)).join("");
  return lines.reduce((sum, each) => sum + each.length + 1, before.length);
}

export function lineOf(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

export function wordAt(text: string, offset: number): Span {
  const from = Math.max(0, Math.min(offset, text.length - 1));
  return {
    from,
    to: Math.min(text.length, from + (/^\w+/.exec(text.slice(from))?.[0].length ?? 1)),
  };
}

/** The first fault in the syntax of some JSON, if it has one. */
export function syntaxFault(text: string): Mark | undefined {
  try {
    JSON.parse(text);
    return undefined;
  } catch (error) {
    const cursor = jsonLanguage.parser.parse(text).cursor();
    while (!cursor.type.isError && cursor.next());
    const reason = (error as Error).message.replace(/ (in JSON )?at (position|line) .*/s, "");
    return {
      ...wordAt(text, cursor.from),
      severity: "error",
      message: `This is not JSON: ${reason}`,
    };
  }
}

function childAt(text: string, node: SyntaxNode, key: string): SyntaxNode | null | undefined {
  if (node.name === "Array") {
    const items = [];
    for (let item = node.firstChild; item; item = item.nextSibling)
      if (/^\w/.test(item.name)) items.push(item);
    return items[Number(key)];
  }
  const named = ({ firstChild: name }: SyntaxNode) =>
    name && JSON.parse(text.slice(name.from, name.to)) === key;
  return node.getChildren("Property").findLast(named)?.lastChild;
}

/** Steps over `length` characters of a string literal, some of which may be escapes. */
function offsetInLiteral(literal: string, length: number): number {
  let offset = 1;
  for (let i = 0; i < length; i++)
    offset += literal[offset] !== "\\" ? 1 : literal[offset + 1] === "u" ? 6 : 2;
  return Math.min(offset, literal.length - 1);
}

/** For well-formed JSON. A pointer to something missing gives the nearest value around it. */
export function locator(text: string): (place: Omit<Diagnostic, "message">) => Span {
  const root = jsonLanguage.parser.parse(text).topNode;
  return ({ pointer, line, column }) => {
    let node = root.firstChild ?? root;
    for (const key of pointer.split("/").slice(1)) {
      const child = childAt(text, node, key.replaceAll("~1", "/").replaceAll("~0", "~"));
      if (!child) break;
      node = child;
    }
    const value = text.slice(node.from, node.to);
    if (node.name !== "String" || !(line ?? column))
      return { from: node.from, to: value.includes("\n") ? node.from + 1 : node.to };
    const inside = offsetOf(JSON.parse(value) as string, line ?? 1, column);
    return wordAt(text, node.from + offsetInLiteral(value, inside));
  };
}
