// The controls at the top of the page: the menu of samples and drafts, Delete, and Share.

import { listDrafts } from '../work/drafts.js';
import { encodeLink } from '../work/link.js';
import { SAMPLES } from '../work/samples.js';
import type { Work } from '../work/work.js';
import { type Address, urlOf, type Workspace } from '../work/workspace.js';
import { byId, element } from './dom.js';

interface Choice {
  readonly group: string;
  readonly name: string;
  readonly address: Address;
}

const menu = byId<HTMLSelectElement>('open');
const deleteButton = byId<HTMLButtonElement>('delete');
const linkField = byId<HTMLInputElement>('link');
const copyButton = byId<HTMLButtonElement>('copy');
const shareNote = byId('share-note');

export function showChoices(workspace: Workspace): void {
  const { address: current, name } = workspace.current;
  const choices: Choice[] = [
    ...(current.link ? [{ group: 'From a link', name, address: current }] : []),
    ...listDrafts().map(({ id, name }) => ({ group: 'Your work', name, address: { draft: id } })),
    ...SAMPLES.map(({ group, name }) => ({ group, name, address: { sample: name } })),
  ];
  const groups = [...new Set(choices.map(({ group }) => group))].map((label) => {
    const members = choices.filter(({ group }) => group === label);
    return element('optgroup', { label }, ...members.map(({ name }) => new Option(name)));
  });
  menu.replaceChildren(...groups);
  menu.selectedIndex = choices.findIndex(
    ({ address }) => address.draft === current.draft && address.sample === current.sample,
  );
  menu.onchange = () => workspace.open(choices[menu.selectedIndex].address);

  deleteButton.hidden = current.draft === undefined;
  deleteButton.onclick = async () => {
    if (!confirm(`Delete “${name}” from this browser?`)) return;
    await workspace.deleteCurrent();
    menu.focus();
  };
}

export async function share(work: Work): Promise<void> {
  const link = await encodeLink(work);
  linkField.value = link ? urlOf({ link }) : '';
  linkField.hidden = copyButton.hidden = !link;
  shareNote.textContent = link
    ? 'The link itself holds the spec and the input. Nothing is sent to a server.'
    : 'The spec and the input are too large for a link. Shorten the input.';
  byId<HTMLDialogElement>('share-dialog').showModal();
  linkField.select();
  linkField.scrollTo(0, 0);
}

copyButton.onclick = async () => {
  try {
    await navigator.clipboard.writeText(linkField.value);
    shareNote.textContent = 'The link is copied.';
  } catch {
    shareNote.textContent = 'This browser does not let the page copy. Copy the selected link.';
    linkField.focus();
    linkField.select();
  }
};
