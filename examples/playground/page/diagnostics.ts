// The list of errors and warnings under the spec. Notes are left out, as the command leaves them.

import type { Diagnostic } from 'wasmlex';
import { display } from '../../../src/text/printable.js';
import { byId, element } from './dom.js';
import { hintForPage } from './hints.js';
import type { SpecEditor } from './spec-editor.js';

export function showDiagnostics(diagnostics: readonly Diagnostic[], editor: SpecEditor): void {
  const ordered = ['error', 'warning'].flatMap((wanted) =>
    diagnostics.filter(({ severity }) => severity === wanted),
  );
  byId('diagnostics').replaceChildren(...ordered.map((diagnostic) => item(diagnostic, editor)));
  editor.underline(ordered);
}

function item(diagnostic: Diagnostic, editor: SpecEditor): HTMLElement {
  const { severity, message, location, example, hint } = diagnostic;
  const label = location
    ? element('button', {}, `${severity} at ${location.line}:${location.column}`)
    : element('b', {}, severity);
  if (location) label.onclick = () => editor.goTo(location);
  const created = element('li', { class: severity }, label, ` ${message}`);
  if (example !== undefined) created.append(element('small', {}, `Example: ${display(example)}`));
  if (hint !== undefined) created.append(element('small', {}, hintForPage(hint)));
  return created;
}
