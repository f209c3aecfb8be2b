// CodeMirror, put in a <textarea>'s place with its text, selection and focus. src/app/sidebar/editor.rs drives it.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Annotation, EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";

interface Problem {
  from: number;
  to: number;
  severity: "error" | "warning" | "note";
  message: string;
}

export interface Editor {
  setText(text: string): void;
  setProblems(problems: Problem[]): void;
  light(ranges: Uint32Array): void;
  destroy(): void;
}

/** Marks a change that came from the page, and so is not reported back to it. */
const fromPage = Annotation.define<true>();
const setLit = StateEffect.define<[number, number][]>();
const litMark = Decoration.mark({ class: "cm-lit" });

const lit = StateField.define({
  create: () => Decoration.none,
  update(marks, transaction) {
    const ranges = transaction.effects.find((effect) => effect.is(setLit))?.value;
    if (ranges === undefined) return marks.map(transaction.changes);
    const marked = ranges.filter(([from, to]) => from < to).map(([from, to]) => litMark.range(from, to));
    return Decoration.set(marked, true);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export function attach(
  textarea: HTMLTextAreaElement,
  onChange: (text: string) => void,
  onClick: (offset: number) => void,
): Editor {
  const view = new EditorView({
    doc: textarea.value,
    selection: { anchor: textarea.selectionStart, head: textarea.selectionEnd },
    extensions: [
      lineNumbers(),
      history(),
      highlightSpecialChars(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      placeholder(textarea.placeholder),
      lit,
      EditorState.readOnly.of(textarea.readOnly),
      EditorView.contentAttributes.of({ "aria-label": textarea.ariaLabel ?? "", tabindex: "0" }),
      EditorView.domEventHandlers({
        click(_, { state }) {
          if (state.selection.main.empty) onClick(state.selection.main.head);
        },
      }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (docChanged && !transactions.some((change) => change.annotation(fromPage))) onChange(state.doc.toString());
      }),
    ],
  });
  const hadFocus = document.activeElement === textarea;
  textarea.replaceWith(view.dom);
  if (hadFocus) view.focus();
  const within = (offset: number) => Math.min(offset, view.state.doc.length);

  return {
    setText(text) {
      const insert = view.state.toText(text);
      if (insert.eq(view.state.doc)) return;
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert }, annotations: fromPage.of(true) });
    },
    setProblems(problems) {
      const place = ({ from, to, severity, message }: Problem): Diagnostic => ({
        from: within(from),
        to: within(to),
        severity: severity === "note" ? "info" : severity,
        message,
      });
      view.dispatch(setDiagnostics(view.state, problems.map(place)));
    },
    light(ranges) {
      const offsets = Array.from(ranges, within);
      const pairs = offsets.flatMap<[number, number]>((from, index) =>
        index % 2 ? [] : [[from, offsets[index + 1] ?? from]],
      );
      view.dispatch({ effects: setLit.of(pairs) });
      if (offsets[0] !== undefined && !view.hasFocus) reveal(view, offsets[0]);
    },
    destroy: () => view.destroy(),
  };
}

/** Scrolls the editor alone. CodeMirror's own way would scroll the page too. */
function reveal(view: EditorView, offset: number): void {
  const { top, bottom } = view.lineBlockAt(offset);
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (top < scrollTop || bottom + 12 > scrollTop + clientHeight) view.scrollDOM.scrollTop = top - clientHeight / 3;
}
