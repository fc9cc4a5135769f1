import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { json } from "@codemirror/lang-json";
import {
  HighlightStyle,
  bracketMatching,
  indentOnInput,
  syntaxHighlighting,
} from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Mark, Span } from "./places";

const theme = EditorView.theme({
  "&": { height: "100%", fontSize: "12.5px", border: "2px solid transparent" },
  "&.cm-focused": { outline: "none", borderColor: "var(--accent)" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.6" },
  ".cm-content": { caretColor: "var(--ink)" },
  ".cm-line": { paddingLeft: "7ch", textIndent: "-6ch" },
  ".cm-gutters": { background: "var(--card)", color: "var(--muted)", border: "none" },
  ".cm-tooltip, .cm-panels": {
    background: "var(--card)",
    color: "var(--ink)",
    border: "1px solid var(--line)",
  },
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
  lintGutter(),
  lineNumbers(),
  history(),
  bracketMatching(),
  indentOnInput(),
  keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
];

interface Props {
  label: string;
  text: string;
  language: "json" | "plain";
  /** Null keeps the marks that are there, which move along with edits. */
  marks: Mark[] | null;
  /** Selected whenever it changes. */
  reveal?: Span;
  onChange: (text: string) => void;
}

export function Editor({ label, text, language, marks, reveal, onChange }: Props) {
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView | null>(null);
  const notify = useRef(onChange);
  notify.current = onChange;

  useLayoutEffect(() => {
    // In a shadow root CodeMirror adopts style sheets, where it would else need inline styles.
    const root = host.current!.attachShadow({ mode: "open" });
    const listener = EditorView.updateListener.of((update) => {
      if (update.docChanged) notify.current(update.state.doc.toString());
    });
    const extensions = [
      common,
      listener,
      language === "json" ? [json(), EditorView.lineWrapping] : [],
      EditorView.contentAttributes.of({ "aria-label": label }),
    ];
    editor.current = new EditorView({ doc: text, root, parent: root, extensions });
    return () => editor.current?.destroy();
  }, []);

  useLayoutEffect(() => {
    const view = editor.current!;
    if (text !== view.state.doc.toString())
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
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

  return <div class="editor" ref={host} />;
}
