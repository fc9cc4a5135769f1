/** Where a cursor is in JSON that is still being typed, and so cannot be parsed. */

export interface Cursor {
  /** The keys and indices that lead to the value; for a key, to its object. */
  path: (string | number)[];
  isKey: boolean;
  /** The offset of the opening quote, if the cursor is within a string. */
  quote?: number;
  /** For a key, those before it in its object. */
  siblings: string[];
}

type Level = { keys: string[]; expectsKey: boolean } | { index: number };

const TOKEN = /"((?:[^"\\\n]|\\.)*)(")?|[{}[\],:]/g;

/** `text` is all that stands before the cursor. */
export function cursorAfter(text: string): Cursor {
  const levels: Level[] = [];
  let quote: number | undefined;
  for (const { 0: token, 1: content, 2: closed, index } of text.matchAll(TOKEN)) {
    const level = levels.at(-1);
    if (token === "{") levels.push({ keys: [], expectsKey: true });
    else if (token === "[") levels.push({ index: 0 });
    else if (token === "}" || token === "]") levels.pop();
    else if (content !== undefined && !closed && index + token.length === text.length)
      quote = index;
    else if (level && "index" in level) level.index += Number(token === ",");
    else if (level && content === undefined) level.expectsKey = token === ",";
    else if (level?.expectsKey) level.keys.push(content!);
  }
  const last = levels.at(-1);
  const isKey = !!last && "keys" in last && last.expectsKey;
  const path = levels.map((level) => ("index" in level ? level.index : (level.keys.at(-1) ?? "")));
  return { path: isKey ? path.slice(0, -1) : path, isKey, quote, siblings: isKey ? last.keys : [] };
}
