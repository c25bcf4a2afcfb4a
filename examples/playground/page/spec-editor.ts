// The editor of the spec. Both of its formats are coloured by lexers that wasmlex compiled.

import { defineLanguageFacet, Language, syntaxHighlighting } from '@codemirror/language';
import { type Diagnostic as Underline, setDiagnostics } from '@codemirror/lint';
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { classHighlighter } from '@lezer/highlight';
import type { Diagnostic } from 'wasmlex';
import toLezer from 'wasmlex/lezer';
import type { Lexer } from 'wasmlex/runtime';
import type { Location } from '../../../src/grammar/diagnostic.js';
import javascript from '../../javascript.ts?wasmlex';
import { isLexFile } from '../work/work.js';
import { Editor } from './editor.js';
import lex from './lex.lexer.ts?wasmlex';

/** In the JavaScript lexer, each keyword is a type of its own, named as it is spelt. */
const KEYWORDS = javascript.types.filter(
  (type) => /^\w+$/.test(type) && type !== 'name' && javascript.tokenize(type).at(0)?.type === type,
);

const TYPESCRIPT = languageOf(javascript, {
  ...Object.fromEntries(KEYWORDS.map((keyword) => [keyword, 'keyword'])),
  comment: 'comment',
  string: 'string',
  characters: 'string',
  '`': 'string',
  regex: 'regexp',
});

const LEX = languageOf(lex, {
  comment: 'comment',
  string: 'string',
  set: 'regexp',
  reference: 'labelName',
  keyword: 'keyword',
});

function languageOf(lexer: Lexer, styles: Record<string, string>): Language {
  return new Language(defineLanguageFacet(), toLezer(lexer, styles));
}

function languageFor(text: string): Language {
  return isLexFile(text) ? LEX : TYPESCRIPT;
}

const language = new Compartment();

const followFormat = EditorState.transactionExtender.of(({ docChanged, newDoc, startState }) => {
  const wanted = docChanged && languageFor(newDoc.toString());
  if (!wanted || wanted === language.get(startState)) return null;
  return { effects: language.reconfigure(wanted) };
});

export class SpecEditor extends Editor {
  goTo(location: Location): void {
    this.select(this.offsetOf(location));
  }

  /** A diagnostic has only a start, so the line runs under the word there, or one character. */
  underline(diagnostics: readonly Diagnostic[]): void {
    const { state } = this.view;
    const underlines = diagnostics.flatMap(({ severity, message, location }): Underline[] => {
      if (!location || severity === 'note') return [];
      const from = this.offsetOf(location);
      const to = Math.max(state.wordAt(from)?.to ?? 0, this.clamp(from + 1));
      return [{ from, to, severity, message }];
    });
    this.view.dispatch(setDiagnostics(state, underlines));
  }

  protected extensions(text: string): Extension {
    return [language.of(languageFor(text)), followFormat, syntaxHighlighting(classHighlighter)];
  }

  private offsetOf({ line, column }: Location): number {
    const { doc } = this.view.state;
    const { from, to } = doc.line(Math.min(line, doc.lines));
    return Math.min(from + column - 1, to);
  }
}
