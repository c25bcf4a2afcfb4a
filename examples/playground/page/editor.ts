// What the editors of the spec and of the input have in common.

import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view';

export abstract class Editor {
  protected readonly view: EditorView;

  constructor(
    parent: HTMLElement,
    private readonly label: string,
    private readonly onEdit: () => void,
  ) {
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Shows another text. This is no edit, and it clears the history for undo. */
  open(text: string): void {
    const extensions = [
      this.extensions(text),
      lineNumbers(),
      EditorView.lineWrapping,
      highlightSpecialChars(),
      history(),
      // Tab is left unbound, so that it leads out of the editor.
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ 'aria-label': this.label }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && this.onEdit()),
    ];
    this.view.setState(EditorState.create({ doc: text, extensions }));
    this.view.scrollDOM.scrollTo(0, 0);
  }

  /** Selects this part of the text, and gives the editor the focus. */
  select(from: number, to = from): void {
    const selection = { anchor: this.clamp(from), head: this.clamp(to) };
    this.view.dispatch({ selection, scrollIntoView: true });
    this.view.focus();
  }

  /** An offset may date from before the latest edit. */
  protected clamp(offset: number): number {
    return Math.min(offset, this.view.state.doc.length);
  }

  protected abstract extensions(text: string): Extension;
}
