// HTML, cut as the tokenizer of the HTML standard cuts it. Character references stay in their text.
// It shows `fallback`, and a push that says where its pop returns: after `<style`, the `>` that ends
// the tag leads to a mode in which all is text up to `</style`.
//
// It leaves out what only the tree decides. Inside `<svg>` and `<math>` no element has raw text, and
// `<![CDATA[` begins text. `<noscript>` is read as it is with scripting off.

import { defineLexer, fallback } from 'wasmlex';

const SPACE = String.raw` \t\n\f\r`;

/** The start of a tag with just this name, such as `<style` or `</style`. */
const tag = (name: string): RegExp => new RegExp(`<${name}(?=[${SPACE}/>])`, 'i');

const RAW = ['style', 'textarea', 'title', 'xmp', 'iframe', 'noembed', 'noframes'] as const;

/** The mode for the content of an element, which only its own end tag ends. */
function contentOf(name: string) {
  return {
    endTag: { match: tag(`/${name}`), mode: 'main', push: 'tag' },
    rawText: { match: fallback },
  } as const;
}

const rawModes = Object.fromEntries(RAW.map((name) => [name, contentOf(name)])) as Record<
  (typeof RAW)[number],
  ReturnType<typeof contentOf>
>;

export default defineLexer({
  tokens: {
    doctype: /<!doctype[^>]*>?/i,
    comment: [
      /<!--(?:-?>|(?!-?>)[^]*?(?:--!?>|$))/,
      // Whatever else looks like markup and is no tag counts as a comment too.
      /<(?:\?|!(?!--)|\/[^A-Za-z>])[^>]*>?/,
    ],
    emptyTag: { match: '</>', skip: true },
    startTag: [
      ...([...RAW, 'script', 'plaintext'] as const).map(
        (name) => ({ match: tag(name), mode: name, push: 'tag' }) as const,
      ),
      { match: new RegExp(`<[A-Za-z][^${SPACE}/>]*`), push: 'tag' },
    ],
    endTag: { match: new RegExp(`</[A-Za-z][^${SPACE}/>]*`), push: 'tag' },
    text: /(?:[^<]|<(?![A-Za-z!?]|\/[^]))+/,
  },
  modes: {
    tag: {
      space: { match: new RegExp(`[${SPACE}]+`), skip: true },
      '>': { match: '>', pop: true },
      '/>': { match: '/>', notAfter: ['='], pop: true },
      '/': { match: '/', notAfter: ['='] },
      '=': { match: '=', after: ['attribute'] },
      attribute: [
        { match: new RegExp(`[^${SPACE}/>=]+`), notAfter: ['='] },
        { match: new RegExp(`=[^${SPACE}/>=]*`), notAfter: ['=', 'attribute'] },
      ],
      value: {
        match: [/"[^"]*"?/, /'[^']*'?/, new RegExp(`[^${SPACE}>"'][^${SPACE}>]*`)],
        after: ['='],
      },
    },
    ...rawModes,
    plaintext: { rawText: /[^]+/ },
    // Between `<!--` and `-->`, a script may hold a whole `<script>` element, whose end tag is text.
    // Such a script is several `rawText` tokens in a row.
    script: {
      ...contentOf('script'),
      rawText: [{ match: /<!(?=--)/, mode: 'scriptComment' }, { match: fallback }],
    },
    scriptComment: {
      ...contentOf('script'),
      rawText: [
        { match: '-->', mode: 'script' },
        { match: tag('script'), mode: 'innerScript' },
        { match: fallback },
      ],
    },
    innerScript: {
      rawText: [
        { match: '-->', mode: 'script' },
        { match: tag('/script'), mode: 'scriptComment' },
        { match: fallback },
      ],
    },
  },
});
