// The picture of the minimal DFA. It is drawn after the tokens are shown, and they don't need it.

import type { Diagram } from '../../../src/explain/diagram.js';
import { painter } from '../workers/queues.js';
import { byId, counted } from './dom.js';
import { Latest } from './latest.js';

const picture = byId<HTMLImageElement>('picture');
const frame = picture.parentElement!;
const link = byId<HTMLAnchorElement>('picture-link');
const zoomButton = byId<HTMLButtonElement>('zoom');
const note = byId('picture-note');

const drawing = new Latest(
  (message) => (note.textContent = `${message} The lexer works without it.`),
);

/** Without a diagram, the panel is empty. */
export function showPicture(diagram: Diagram | undefined): void {
  drawing.cancel();
  URL.revokeObjectURL(picture.src);
  picture.hidden = link.hidden = zoomButton.hidden = true;
  byId('state-count').textContent = diagram ? counted(diagram.states.length, 'state') : '';
  note.textContent = diagram ? 'Drawing…' : '';
  if (!diagram) return;

  drawing.start(async (signal) => {
    const svg = await painter.run('toSvg', diagram, signal);
    picture.src = link.href = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
    picture.hidden = link.hidden = zoomButton.hidden = false;
    note.textContent = '';
  });
}

/** Goes between the whole picture and its full size. `x` and `y`, from 0 to 1, stay in view. */
function toggleZoom(x: number, y: number): void {
  zoomButton.ariaPressed = String(picture.classList.toggle('zoomed'));
  frame.scrollTo(
    x * picture.width - frame.clientWidth / 2,
    y * picture.height - frame.clientHeight / 2,
  );
}

picture.onclick = ({ offsetX, offsetY }) =>
  toggleZoom(offsetX / picture.width, offsetY / picture.height);
zoomButton.onclick = () => toggleZoom(0, 0.5);
