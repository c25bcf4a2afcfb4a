import { parseLex, type LexOptions } from '../../src/lex/parse-lex.js';
import { grammarOf, readingOf } from '../support/grammar-of.js';
import { referenceScan } from '../support/reference.js';

/** The tokens that the grammar read from `file` stands for, each as `type:text`. */
export function scan(file: string, input: string | Buffer, options?: LexOptions): string[] {
  const bytes = Buffer.from(input);
  const { tokens } = referenceScan(grammarOf(parseLex(file, options)), bytes);
  return tokens.map(({ type, start, end }) => `${type}:${bytes.subarray(start, end)}`);
}

/** What the reader reports, each as `line:column code`, with `!` after an error. */
export function findings(file: string, options?: LexOptions): string[] {
  return readingOf(parseLex(file, options)).diagnostics.map(
    ({ location, code, severity }) =>
      `${location?.line}:${location?.column} ${code}${severity === 'error' ? '!' : ''}`,
  );
}

/** What the reader reports, each as its code and its message. */
export function messages(file: string, options?: LexOptions): string[] {
  return readingOf(parseLex(file, options)).diagnostics.map(
    ({ code, message }) => `${code}: ${message}`,
  );
}

export const buffers = (...texts: string[]) => texts.map((text) => Buffer.from(text, 'latin1'));

export const lines = (...texts: string[]) => `${texts.join('\n')}\n`;

/** Every construct of the format, outside patterns. */
export const EVERY_CONSTRUCT = `/* Café
%x NOT_THIS */
%top{
  struct s { int n; };
}
%{
%% is no separator here
%}
  int indented;
#line 1 "other.l"
%e 1019
%pointer
%option noyywrap prefix="p" /* of no concern */
%Start S
%x X Y
D\t[0-9]\t

%%
  int local;
%{
  int other;
%}
{D}+   return NUMBER;
  /* A comment,
     with an apostrophe's quote. */
  x    BEGIN(X);
<X>
{
  <Y>{  /* in X and Y */
    y  { BEGIN(Y);
         return WHY; }
  }
  z    return ZED;
  <<EOF>>  return END_X;
}
<S,
 Y>0   BEGIN(INITIAL);
<<EOF>>  return END;
%%
user code { is not read`;
