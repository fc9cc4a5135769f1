import { type CompletionSource, autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { json } from "@codemirror/lang-json";
import {
  HighlightStyle,
  bracketMatching,
  indentOnInput,
  syntaxHighlighting,
} from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Annotation, Compartment } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Mark, Span } from "./places";

const theme = EditorView.theme({
  "&": { height: "100%", fontSize: "12.5px", border: "2px solid transparent" },
  "&.cm-focused": { outline: "none", borderColor: "var(--accent)" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.6" },
  ".cm-content": { caretColor: "var(--ink)" },
  ".cm-placeholder": { color: "var(--muted)", opacity: "0.8", textIndent: "0" },
  ".cm-gutters": { background: "var(--card)", color: "var(--muted)", border: "none" },
  ".cm-tooltip, .cm-panels": {
    background: "var(--card)",
    color: "var(--ink)",
    border: "1px solid var(--line)",
  },
  ".cm-tooltip": { borderRadius: "7px", boxShadow: "0 4px 16px #0003" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { fontFamily: "var(--mono)", padding: "3px" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "2px 8px", borderRadius: "4px" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": {
    background: "var(--accent)",
    color: "var(--card)",
  },
  ".cm-completionMatchedText": { textDecoration: "none", fontWeight: "700" },
  ".cm-highlighted": { background: "color-mix(in srgb, var(--unsure) 20%, transparent)" },
  ".cm-lintRange-error": { backgroundColor: "color-mix(in srgb, var(--bad) 20%, transparent)" },
});

const colours = HighlightStyle.define([
  { tag: tags.propertyName, color: "var(--muted)" },
  { tag: [tags.number, tags.bool, tags.null], color: "var(--output)" },
  { tag: tags.string, color: "var(--input)" },
]);

const common = [
  theme,
  syntaxHighlighting(colours),
  history(),
  bracketMatching(),
  indentOnInput(),
  keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
];

const LANGUAGES = {
  json: [
    lintGutter(),
    lineNumbers(),
    json(),
    EditorView.lineWrapping,
    EditorView.theme({ ".cm-line": { paddingLeft: "7ch", textIndent: "-6ch" } }),
  ],
  plain: [lintGutter(), lineNumbers()],
  line: [EditorView.lineWrapping, keymap.of([{ key: "Enter", run: () => true }])],
};

/** Marks the changes that follow `text`, which are no news to whoever passed it. */
const fromOutside = Annotation.define<true>();
const highlighting = new Compartment();
const highlighted = Decoration.line({ class: "cm-highlighted" });

interface Props {
  label: string;
  text: string;
  language: keyof typeof LANGUAGES;
  /** Shown while there is no text. */
  hint?: string;
  complete?: CompletionSource;
  /** Its line stands out, and comes into view. */
  highlight?: Span;
  /** Null keeps the marks that are there, which move along with edits. */
  marks: Mark[] | null;
  /** Selected whenever it changes, and highlighted unless something else is. */
  reveal?: Span;
  onChange: (text: string) => void;
}

export function Editor(props: Props) {
  const { label, text, language, hint, marks, reveal, highlight = reveal } = props;
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView | null>(null);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    // In a shadow root CodeMirror adopts style sheets, where it would else need inline styles.
    const root = host.current!.attachShadow({ mode: "open" });
    const listener = EditorView.updateListener.of((update) => {
      if (update.docChanged && !update.transactions.some((each) => each.annotation(fromOutside)))
        latest.current.onChange(update.state.doc.toString());
    });
    const extensions = [
      LANGUAGES[language],
      common,
      listener,
      hint ? placeholder(hint) : [],
      highlighting.of([]),
      autocompletion({
        icons: false,
        override: [(context) => latest.current.complete?.(context) ?? null],
      }),
      EditorView.contentAttributes.of({ "aria-label": label }),
    ];
    editor.current = new EditorView({ doc: text, root, parent: root, extensions });
    return () => editor.current?.destroy();
  }, []);

  useLayoutEffect(() => {
    const view = editor.current!;
    if (text !== view.state.doc.toString())
      view.dispatch({
        changes: { from: 0, to: view.state.doc.length, insert: text },
        annotations: fromOutside.of(true),
      });
  }, [text]);

  useLayoutEffect(() => {
    const view = editor.current!;
    if (marks)
      view.dispatch(
        setDiagnostics(
          view.state,
          marks.filter((mark) => mark.to <= view.state.doc.length),
        ),
      );
  }, [marks]);

  useLayoutEffect(() => {
    const view = editor.current!;
    if (!reveal || reveal.to > view.state.doc.length) return;
    view.dispatch({
      selection: { anchor: reveal.from, head: reveal.to },
      effects: EditorView.scrollIntoView(reveal.from, { y: "center" }),
    });
    view.focus();
  }, [reveal]);

  useLayoutEffect(() => {
    const view = editor.current!;
    const start = highlight && highlight.to <= view.state.doc.length ? [highlight.from] : [];
    // A function, since the text may shrink before the next highlight comes.
    const lines = ({ state }: EditorView) =>
      Decoration.set(
        start
          .filter((from) => from <= state.doc.length)
          .map((from) => highlighted.range(state.doc.lineAt(from).from)),
      );
    view.dispatch({
      effects: [
        highlighting.reconfigure(EditorView.decorations.of(lines)),
        ...(view.hasFocus ? [] : start.map((from) => EditorView.scrollIntoView(from))),
      ],
    });
  }, [highlight]);

  return <div class="editor" ref={host} />;
}
