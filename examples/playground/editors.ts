import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { Compartment, type Extension, type Range } from '@codemirror/state';
import { Decoration, EditorView, keymap, lineNumbers } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import toCodeMirror from 'wasmlex/codemirror';
import type { Tokens } from 'wasmlex/runtime';
import lexLexer from './lex.lexer.ts?wasmlex';
import { tokenLook } from './views.js';

const STYLES = {
  comment: 'comment',
  string: 'string',
  set: 'string',
  reference: 'labelName',
  keyword: 'keyword',
};

export const lexHighlighting: Extension = [
  StreamLanguage.define(toCodeMirror(lexLexer, STYLES)),
  syntaxHighlighting(classHighlighter),
];

const MOST_COLOURED = 100_000;

export class Editor {
  private readonly view: EditorView;
  private readonly colours = new Compartment();

  constructor(parent: HTMLElement, label: string, onChange: () => void, extension: Extension = []) {
    this.view = new EditorView({
      parent,
      extensions: [
        extension,
        lineNumbers(),
        history(),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        this.colours.of([]),
        EditorView.contentAttributes.of({ 'aria-label': label }),
        EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  select(line: number, column: number, length = 0): void {
    const { doc } = this.view.state;
    const anchor = Math.min(doc.line(Math.min(line, doc.lines)).from + column - 1, doc.length);
    const head = Math.min(anchor + length, doc.length);
    this.view.dispatch({ selection: { anchor, head }, scrollIntoView: true });
    this.view.focus();
  }

  /** Text between the tokens was skipped, and is dimmed. */
  colour(tokens: Tokens): void {
    const marks: Range<Decoration>[] = [];
    const mark = (from: number, to: number, attributes: Record<string, string>): void => {
      if (from < to) marks.push(Decoration.mark({ attributes }).range(from, to));
    };
    let position = 0;
    for (let i = 0; i < Math.min(tokens.length, MOST_COLOURED); i++) {
      const token = tokens.at(i)!;
      mark(position, token.start, { class: 'token skipped' });
      mark(token.start, token.end, { ...tokenLook(token), title: token.type });
      position = token.end;
    }
    mark(position, this.view.state.doc.length, { class: 'token skipped' });
    const decorations = EditorView.decorations.of(Decoration.set(marks));
    this.view.dispatch({ effects: this.colours.reconfigure(decorations) });
  }
}
