/** Reads openapi.yaml and the schemas that it refers to, as one object with no references left. */
import { parse } from "yaml";
import { send } from "../api/client";

export interface Schema {
  type?: string | string[];
  description?: string;
  enum?: unknown[];
  const?: unknown;
  default?: unknown;
  required?: string[];
  properties?: Record<string, Schema>;
  items?: Schema;
  allOf?: Schema[];
  oneOf?: Schema[];
  anyOf?: Schema[];
}
export interface Parameter {
  name: string;
  in: string;
  description?: string;
  schema: Schema;
}
export interface Message {
  description?: string;
  content?: Record<string, { schema: Schema; example?: unknown }>;
}
export interface Operation {
  method: string;
  path: string;
  tags: string[];
  operationId: string;
  summary: string;
  description?: string;
  parameters: Parameter[];
  requestBody?: Message;
  responses: Record<string, Message>;
}
export interface Reference {
  description: string;
  tags: { name: string; description: string }[];
  operations: Operation[];
}

type Tree = Record<string, unknown>;
interface OpenApi {
  info: { description: string };
  tags: Reference["tags"];
  paths: Record<string, { parameters?: Parameter[] }>;
}

/** Files are named by their URLs. No schema of the API contains itself. */
async function resolve(
  value: unknown,
  base: string,
  read: (url: string) => Promise<unknown>,
): Promise<unknown> {
  if (typeof value !== "object" || !value) return value;
  if (Array.isArray(value)) return Promise.all(value.map((item) => resolve(item, base, read)));
  const { $ref: reference, ...rest } = value as Tree;
  const members = Object.fromEntries(
    await Promise.all(
      Object.entries(rest).map(async ([key, item]) => [key, await resolve(item, base, read)]),
    ),
  ) as Tree;
  if (typeof reference !== "string") return members;
  const [file = "", pointer = ""] = new URL(reference, base).href.split("#");
  const target = pointer
    .split("/")
    .slice(1)
    .reduce((tree, key) => (tree as Tree)[key], await read(file));
  return { ...((await resolve(target, file, read)) as Tree), ...members };
}

/** Reads each file once. */
function reader() {
  const files = new Map<string, Promise<unknown>>();
  return (url: string) => {
    if (!files.has(url))
      files.set(
        url,
        send(url)
          .then((response) => response.text())
          .then((text) => (url.endsWith(".json") ? JSON.parse(text) : parse(text))),
      );
    return files.get(url)!;
  };
}

export async function loadSchema(name: string): Promise<Schema> {
  return (await resolve({ $ref: `schema/${name}.schema.json` }, location.href, reader())) as Schema;
}

export async function loadReference(): Promise<Reference> {
  const read = reader();
  const root = new URL("openapi.yaml", location.href).href;
  const { info, tags, paths } = (await read(root)) as OpenApi;
  const operations = Object.entries((await resolve(paths, root, read)) as OpenApi["paths"]).flatMap(
    ([path, { parameters = [], ...methods }]) =>
      Object.entries(methods as Record<string, Operation>).map(([method, operation]) => ({
        ...operation,
        method,
        path,
        parameters: [...parameters, ...(operation.parameters ?? [])],
      })),
  );
  return { description: info.description, tags, operations };
}
