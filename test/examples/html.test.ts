import { finished } from 'node:stream/promises';
import fc from 'fast-check';
import { SAXParser, type StartTag } from 'parse5-sax-parser';
import { expect, test } from 'vitest';
import { PUBLISHED } from '../../bench/inputs/published.js';
import html from '../../examples/html.js';
import { fuzz } from '../support/fuzz.js';
import { lexerOf, mixtures, textOf } from './support.js';

const lexer = await lexerOf(html);

/** A whole tag, a comment or a doctype. The text is what lies between these. */
interface Markup {
  readonly type: string;
  readonly start: number;
  end: number;
  /** Of a start tag: the value of each attribute, and whether it ends in `/>`. */
  readonly attributes: Map<string, string>;
  selfClosing: boolean;
}

async function markupByParse5(source: string): Promise<Markup[]> {
  const found: Markup[] = [];
  const parser = new SAXParser({ sourceCodeLocationInfo: true });
  for (const type of ['startTag', 'endTag', 'comment', 'doctype']) {
    parser.on(type, ({ sourceCodeLocation, attrs = [], selfClosing = false }: StartTag) => {
      const { startOffset: start, endOffset } = sourceCodeLocation!;
      const attributes = new Map(attrs.map(({ name, value }) => [name.toLowerCase(), value]));
      // What the end of the input closes is given one character too many.
      found.push({ type, start, end: Math.min(endOffset, source.length), attributes, selfClosing });
    });
  }
  await finished(parser.end(source).resume());
  return found;
}

function markupByExample(source: string): Markup[] {
  const found: Markup[] = [];
  let tag: Markup | undefined;
  /** The attribute that a value belongs to. Of two with one name, only the first counts. */
  let attribute: string | undefined;
  for (const { type, text, start, end } of lexer.tokenize(source, { strict: true })) {
    const markup = { type, start, end, attributes: new Map(), selfClosing: false };
    if (type === 'comment' || type === 'doctype') found.push(markup);
    if (type === 'startTag' || type === 'endTag') tag = markup;
    if (!tag) continue;
    const isStart = tag.type === 'startTag';
    if (type === '>' || type === '/>')
      found.push({ ...tag, end, selfClosing: isStart && type === '/>' });
    if (type === 'attribute') {
      attribute =
        isStart && !tag.attributes.has(text.toLowerCase()) ? text.toLowerCase() : undefined;
      if (attribute) tag.attributes.set(attribute, '');
    }
    if (type === 'value' && attribute)
      tag.attributes.set(attribute, text.replace(/^(["'])([^]*)\1$/, '$2'));
  }
  return found;
}

/** Returns the amount of markup. parse5 decodes character references, so it is shown none. */
async function expectParse5sMarkup(text: string): Promise<number> {
  const source = text.replaceAll('&', '+');
  const found = markupByExample(source);
  expect(found).toEqual(await markupByParse5(source));
  return found.length;
}

test.each([
  '<!DOCTYPE html><p a=1 B = "2>" c=\'3\' d e=/ =f g/=h/>1 < 2 </ 3><?4></></p >',
  '<script>a<b; "</scripts>"</SCRIPT ><style media=a>b>c{}<!--</style><i>-->',
  '<script><!-- <script></script> <a> --></script><b>',
  '<script><!--><script></script><a><title><b></title><plaintext></plaintext>',
  '<!--><a><!---><b><!-- -- > --!><c><!-- d',
])('it cuts %j as parse5 does', async (source) => {
  await expectParse5sMarkup(source);
});

test('the content of a raw element is one token', () => {
  const tokens = [...lexer.tokenize('a < b<script>c<d>"</e>"</script>')];
  expect(tokens.map(({ type, text }) => `${type} ${text}`)).toEqual([
    'text a < b',
    'startTag <script',
    '> >',
    'rawText c<d>"</e>"',
    'endTag </script',
    '> >',
  ]);
});

test('it cuts any text as parse5 does', async () => {
  const names = ['a', 'script', 'Script', 'style', 'title', 'xmp'];
  const pieces = [
    ...'<>>/=="\' \n-!?bé',
    ...['<!--', '-->', '<!doctype', '<script>', '</script>'],
    ...names.flatMap((name) => [`<${name}`, `</${name}`]),
  ];
  const property = fc.asyncProperty(mixtures(pieces), async (source) => {
    await expectParse5sMarkup(source);
  });
  await fc.assert(property, fuzz(3000));
});

test("it cuts npm's manual as parse5 does", async (context) => {
  expect(await expectParse5sMarkup(textOf(PUBLISHED.manual, context))).toBeGreaterThan(10_000);
});
