// Draws the values of the search as they come. It runs a few milliseconds at a time, on the page's
// own thread.
import { Search } from './curry.js';

const STEPS = 20000; // well under a millisecond
const TURN = 8; // milliseconds
const [form, picture, status, caption] = ['form', 'canvas', '#status', '#caption'].map((it) =>
  document.querySelector(it),
);

const search = await Search.load('boards.wasm').catch((error) => {
  status.textContent = `The search could not be loaded: ${error.message}`;
  throw error;
});
let run = null;

// A square is as dark as the share of the solutions with a queen on it. The dots are the last one.
function draw({ size, tally, last }) {
  const pen = picture.getContext('2d');
  const side = picture.width / size;
  const most = tally.reduce((a, b) => Math.max(a, b), 1);
  tally.forEach((count, square) => {
    pen.fillStyle = `hsl(210 65% ${96 - (56 * count) / most}%)`;
    pen.fillRect((square % size) * side, Math.floor(square / size) * side, side + 1, side + 1);
  });
  pen.fillStyle = '#c2410c';
  last.forEach((column, row) => {
    pen.beginPath();
    pen.arc((column + 0.5) * side, (row + 0.5) * side, side * 0.3, 0, 2 * Math.PI);
    pen.fill();
  });
}

function take(value) {
  run.last = search.toArray(search.field(value, 1)).map((it) => search.toNumber(it) - 1);
  run.last.forEach((column, row) => run.tally[row * run.size + column]++);
  run.count++;
  run.caption = search.toText(search.field(value, 0));
}

// What the program says goes into textContent, and so is never read as HTML.
function show(state) {
  draw(run);
  caption.textContent = run.caption;
  status.textContent = `${state}: ${run.count} solution${run.count === 1 ? '' : 's'}`;
}

function finish(state) {
  clearTimeout(run.timer);
  search.stop();
  show(state);
  form.elements.stop.disabled = true;
}

function work() {
  for (const end = performance.now() + TURN; performance.now() < end; ) {
    const next = search.next(STEPS);
    if (next.status === 'end') return finish('Finished');
    if (next.status === 'value') take(next.value);
  }
  show('Searching');
  run.timer = setTimeout(() => attempt(work));
}

function attempt(action) {
  try {
    action();
  } catch (error) {
    finish(`Failed (${error.message})`);
  }
}

form.addEventListener('submit', (event) => {
  event.preventDefault();
  clearTimeout(run?.timer);
  const size = form.elements.size.valueAsNumber;
  run = { size, tally: new Array(size * size).fill(0), last: [], count: 0, caption: '' };
  form.elements.stop.disabled = false;
  attempt(() => {
    search.start(form.elements.title.value, size);
    work();
  });
});
form.elements.stop.addEventListener('click', () => finish('Stopped'));
form.elements.start.disabled = false;
status.textContent = 'Ready';
