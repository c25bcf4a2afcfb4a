// The editor of the input, which shows each token in its colour. The tokens come from a wasmlex
// document, so an edit scans again only what it may have changed, and only what is in view is drawn.

import { Compartment, EditorState, type Extension, type Range } from '@codemirror/state';
import {
  Decoration,
  type DecorationSet,
  EditorView,
  ViewPlugin,
  type ViewUpdate,
} from '@codemirror/view';
import openDocument from 'wasmlex/document';
import type { Lexer } from 'wasmlex/runtime';
import { Editor } from './editor.js';
import { tokenLook } from './token-look.js';

const SKIPPED = Decoration.mark({ class: 'skipped' });
const PICKED = Decoration.mark({ class: 'picked' });

const colours = new Compartment();
const outline = new Compartment();

export class InputEditor extends Editor {
  /** Is told where the visitor has put the caret. */
  onCaret: (offset: number) => void = () => {};

  /** Without a lexer, the text is plain. */
  colourWith(lexer: Lexer | undefined): void {
    const effects = [colours.reconfigure(lexer ? colouring(lexer) : []), outline.reconfigure([])];
    this.view.dispatch({ effects });
  }

  /** Outlines this part of the text and scrolls to it, but leaves the focus where it is. */
  reveal(start: number, end: number): void {
    const [from, to] = [this.clamp(start), this.clamp(end)];
    const marks = Decoration.set(from < to ? PICKED.range(from, to) : []);
    const effects = [
      outline.reconfigure(EditorView.outerDecorations.of(marks)),
      EditorView.scrollIntoView(from),
    ];
    this.view.dispatch({ effects });
  }

  /** As `line:column`. */
  placeOf(offset: number): string {
    const position = this.clamp(offset);
    const { number, from } = this.view.state.doc.lineAt(position);
    return `${number}:${position - from + 1}`;
  }

  protected extensions(): Extension {
    return [
      colours.of([]),
      outline.of([]),
      EditorState.transactionExtender.of(({ docChanged, selection }) =>
        docChanged || selection ? { effects: outline.reconfigure([]) } : null,
      ),
      EditorView.updateListener.of(({ selectionSet, state }) => {
        if (selectionSet) this.onCaret(state.selection.main.from);
      }),
    ];
  }
}

function colouring(lexer: Lexer): Extension {
  const looks = lexer.types.map((type, kind) =>
    Decoration.mark({ attributes: { ...tokenLook(kind), title: type } }),
  );

  class Colouring {
    decorations: DecorationSet;
    private readonly document: ReturnType<typeof openDocument>;

    constructor(view: EditorView) {
      this.document = openDocument(lexer, view.state.doc.toString());
      this.decorations = this.draw(view);
    }

    update({ changes, docChanged, viewportChanged, view }: ViewUpdate): void {
      // Changes come in order, so the text before each one is already the new text.
      changes.iterChanges((oldFrom, oldTo, from, _, inserted) => {
        this.document.edit(from, from + oldTo - oldFrom, inserted.toString());
      });
      if (docChanged || viewportChanged) this.decorations = this.draw(view);
    }

    /** Text between the tokens was skipped, and is dimmed. */
    private draw({ visibleRanges }: EditorView): DecorationSet {
      const marks: Range<Decoration>[] = [];
      for (const { from, to } of visibleRanges) {
        let position = from;
        const markUpTo = (offset: number, look: Decoration): void => {
          const end = Math.min(offset, to);
          if (end <= position) return;
          marks.push(look.range(position, end));
          position = end;
        };
        const { kinds, starts, ends } = this.document.tokens(from, to);
        kinds.forEach((kind, i) => {
          markUpTo(starts[i], SKIPPED);
          markUpTo(ends[i], looks[kind]);
        });
        markUpTo(to, SKIPPED);
      }
      return Decoration.set(marks);
    }
  }

  return ViewPlugin.fromClass(Colouring, { decorations: (plugin) => plugin.decorations });
}
