// The page of browser.test.ts: a real CodeMirror, whose highlighting is read back from the DOM.

import {
  defineLanguageFacet,
  forceParsing,
  Language,
  syntaxHighlighting,
} from '@codemirror/language';
import { EditorView } from '@codemirror/view';
import { tagHighlighter, tags } from '@lezer/highlight';
import toLezer from '../../../runtime/editors/lezer.js';
import { load } from '../../../runtime/index.js';

let view: EditorView;

/** Each tag in `styles` is shown as a class of the same name. */
async function open(module: string, doc: string, styles: Record<string, string>) {
  const parser = toLezer(await load(fetch(module)), styles);
  const classes = Object.values(styles).map((name) => ({ tag: tags[name], class: name }));
  const extensions = [
    new Language(defineLanguageFacet(), parser),
    syntaxHighlighting(tagHighlighter(classes)),
    // CodeMirror leaves out the parts of a long line that are off the screen.
    EditorView.lineWrapping,
  ];
  view?.destroy();
  view = new EditorView({ doc, extensions, parent: document.body });
}

async function moveTo(anchor: number) {
  view.dispatch({
    selection: { anchor },
    effects: EditorView.scrollIntoView(anchor, { y: 'start' }),
  });
  view.focus();
  await new Promise(requestAnimationFrame);
}

/** Scrolls through the text from an offset, and gives the class of each unit. Line breaks have none. */
async function read(start: number) {
  const classes = Array<string>(view.state.doc.length).fill('');
  for (let done = start; done < classes.length; done = view.viewport.to + 1) {
    await moveTo(done);
    forceParsing(view, view.viewport.to, 60_000);
    for (const line of view.contentDOM.querySelectorAll('.cm-line')) {
      let at = view.posAtDOM(line, 0);
      for (const { className = '', textContent } of line.childNodes as NodeListOf<Element>)
        classes.fill(className, at, (at += textContent!.length));
    }
  }
  return { text: view.state.doc.toString(), classes: classes.slice(start).join() };
}

Object.assign(globalThis, { editor: { open, moveTo, read } });
