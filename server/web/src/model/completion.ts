/** Completes the keys of a document from its JSON Schema, and names from the model. */
import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import type { WiredNetwork } from "../graph/automaton";
import type { Schema } from "../reference/openapi";
import { type Cursor, cursorAfter } from "../ui/cursor";

const NAME = /(?:[\w$]+(?:\([\d, ]*\))?\.)?[\w$]*$/;
const NAME_SO_FAR = /^[\w$]*(\([\d,]*\)?)?\.?[\w$]*$/;
const LOCATION_KEYS = ["from", "to", "initial", "accept"];
const ACTION_KEYS = ["action", "sequence"];
const CODE_KEYS = ["guard", "update", "invariant", "sync", "reach"];

/** What is known of a document, as of when it last made sense. */
export interface Vocabulary {
  schema?: Schema;
  document?: unknown;
  network?: WiredNetwork;
}

function member(value: unknown, key: string | number): unknown {
  return typeof value === "object" && value ? (value as Record<string, unknown>)[key] : undefined;
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

function offer(names: unknown, detail?: string): Completion[] {
  return listOf(names).flatMap((label) => (typeof label === "string" ? { label, detail } : []));
}

function formsOf(schema: Schema): Schema[] {
  return [schema, ...(schema.oneOf ?? schema.anyOf ?? []).flatMap(formsOf)];
}

/** A document that has all that one form requires is offered no other form's keys. */
function schemasAt({ schema = {}, document }: Vocabulary, path: Cursor["path"]): Schema[] {
  const forms = formsOf(schema).filter((form) => form.properties);
  const met = forms.filter((form) => form.required?.every((key) => member(document, key)));
  return path.reduce<Schema[]>(
    (schemas, step) =>
      schemas
        .flatMap((each) => (typeof step === "number" ? each.items : each.properties?.[step]) ?? [])
        .flatMap(formsOf),
    met.length > 0 ? met : forms,
  );
}

function keysAt(vocabulary: Vocabulary, { path, siblings }: Cursor): Completion[] {
  const present = path.reduce(member, vocabulary.document);
  const members = schemasAt(vocabulary, path).flatMap((each) =>
    Object.entries(each.properties ?? {}),
  );
  return [...new Map(members)]
    .filter(([key]) => !siblings.includes(key) && member(present, key) === undefined)
    .filter(([key]) => !["$schema", "source", "source_file"].includes(key))
    .map(([label, { description }]) => ({ label, info: description }));
}

/** All that an expression may name: in a process, or else in a purpose. */
export function namesInCode(network?: WiredNetwork, process?: unknown): Completion[] {
  const processes = network?.wiring?.processes ?? [];
  const own = processes.find(({ name }) => name === process);
  const within = (name: string, members: string[]) => members.map((each) => `${name}.${each}`);
  const locations = network?.automata.flatMap(({ name, locations }) =>
    locations.map((location) => `${name}.${location.name}`),
  );
  return [
    ...offer(network?.wiring?.declared),
    ...(own
      ? offer(own.declared)
      : [
          ...offer(locations, "location"),
          ...offer(processes.flatMap(({ name, declared }) => within(name, declared))),
        ]),
  ];
}

function actionsOf({ document, network }: Vocabulary): Completion[] {
  const holder = member(document, "automata") ? document : network;
  return [
    ...offer(member(holder, "inputs"), "input"),
    ...offer(member(holder, "outputs"), "output"),
    ...offer(member(holder, "internals"), "internal"),
  ];
}

function valuesAt(vocabulary: Vocabulary, { path }: Cursor): Completion[] {
  const { document, network } = vocabulary;
  const key = path.findLast((step) => typeof step === "string") ?? "";
  const automaton = path[0] === "automata" ? path.slice(0, 2).reduce(member, document) : document;
  if (LOCATION_KEYS.includes(key))
    return offer(listOf(member(automaton, "locations")).map((each) => member(each, "name")));
  if (ACTION_KEYS.includes(key)) return actionsOf(vocabulary);
  if (CODE_KEYS.includes(key))
    return [
      ...offer(member(document, "clocks"), "clock"),
      ...namesInCode(network, automaton === document ? undefined : member(automaton, "name")),
    ];
  if (key === "environment") return offer(network?.automata.map(({ name }) => name));
  if (member(document, "format") === "uppaal" && ["inputs", "outputs"].includes(key))
    return offer(network?.wiring?.processes.flatMap(({ edges }) => edges.map((e) => e.channel)));
  return schemasAt(vocabulary, path).flatMap((each) => offer(each.enum ?? [each.const]));
}

function distinct(options: Completion[]): Completion[] {
  return [...new Map(options.toReversed().map((option) => [option.label, option])).values()];
}

export function completeName(
  context: CompletionContext,
  options: Completion[],
): CompletionResult | null {
  const word = context.matchBefore(NAME);
  return word && (word.text || context.explicit)
    ? { from: word.from, options: distinct(options), validFor: NAME_SO_FAR }
    : null;
}

export function completeJson(
  context: CompletionContext,
  vocabulary: Vocabulary,
): CompletionResult | null {
  const { state, pos, explicit } = context;
  const cursor = cursorAfter(state.sliceDoc(0, pos));
  const isQuoted = cursor.quote !== undefined;
  const options = distinct((cursor.isKey ? keysAt : valuesAt)(vocabulary, cursor));
  if (isQuoted && !cursor.isKey && CODE_KEYS.includes(String(cursor.path.at(-1))))
    return completeName(context, options);
  const from = isQuoted ? cursor.quote! + 1 : context.matchBefore(/\w*$/)!.from;
  if (!isQuoted && from === pos && !explicit) return null;
  // A string that is closed already keeps its quote, and a key its colon.
  const isClosed =
    isQuoted && /^"\s*([:,\]}]|$)/.test(state.sliceDoc(pos, state.doc.lineAt(pos).to));
  const [before, after] = [isQuoted ? "" : '"', isClosed ? "" : cursor.isKey ? '": ' : '"'];
  return {
    from,
    validFor: /^\w*$/,
    options: options.map((option) => ({ ...option, apply: before + option.label + after })),
  };
}
