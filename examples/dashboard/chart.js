import { element, svgElement } from './dom.js';

const compact = new Intl.NumberFormat('en-US', { notation: 'compact' }).format;
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

/** A round number that is no less than `value`, and has a round half. */
function ceiling(value) {
  const power = 10 ** Math.floor(Math.log10(Math.max(value, 10)));
  return power * [1, 1.2, 1.6, 2, 2.4, 3, 4, 5, 6, 8, 10].find((factor) => factor * power >= value);
}

function tick(className, side, share, text) {
  const label = element('span', { className }, text);
  label.style[side] = `${100 * share}%`;
  return label;
}

/** A histogram with a brush. Its drawing is one unit wide for each bin, and one unit high. */
export class Chart {
  /** The brushed bins, as `[from, to]`, if there are any. */
  range;
  #counts = [];

  constructor(dimension, onBrush) {
    const { title, unit, first, end, ticks } = (this.dimension = dimension);
    this.onBrush = onBrush;
    this.idleBars = svgElement('path', { class: 'idle-bars' });
    this.bars = svgElement('path', { class: 'bars' });
    this.brush = svgElement('rect', { class: 'brush', height: 1 });
    this.svg = svgElement('svg', {
      viewBox: `${first} 0 ${end - first} 1`,
      preserveAspectRatio: 'none',
      role: 'img',
      'aria-label': title,
    });
    const rules = svgElement('path', { class: 'rules', d: [0, 0.5, 1].map((y) => `M${first} ${y}H${end}`).join('') });
    this.svg.append(rules, this.idleBars, this.bars, this.brush);
    this.svg.onpointerdown = (event) => this.#startDrag(event);
    this.note = element('small', {}, unit);
    this.scale = [0, 0.5, 1].map((share) => tick('y-tick', 'top', share, ''));
    const labels = ticks.map(([bin, text]) => tick('x-tick', 'left', (bin - first) / (end - first), text));
    const plot = element('div', { className: 'plot' }, this.svg, ...this.scale, ...labels);
    this.node = element('section', { className: 'chart' }, element('h2', {}, title, this.note), plot);
  }

  get filter() {
    return this.range && this.dimension.where(...this.range);
  }

  query(where) {
    return `SELECT ${this.dimension.bin} AS bin, count(*) FROM flights ${where} GROUP BY bin`;
  }

  show(rows) {
    this.#counts = rows.filter(([bin]) => bin >= this.dimension.first && bin < this.dimension.end);
    this.#draw();
  }

  clear() {
    this.range = undefined;
    this.#draw();
  }

  #draw() {
    const top = ceiling(Math.max(0, ...this.#counts.map(([, count]) => count)));
    const [from, to] = this.range ?? [-Infinity, Infinity];
    const path = (counts) => counts.map(([bin, count]) => `M${bin + 0.08} 1v${-count / top}h0.84V1z`).join('');
    this.bars.setAttribute('d', path(this.#counts.filter(([bin]) => bin >= from && bin < to)));
    this.idleBars.setAttribute('d', path(this.#counts.filter(([bin]) => bin < from || bin >= to)));
    this.scale.forEach((label, at) => (label.textContent = compact(top * (1 - at / 2))));
    this.brush.setAttribute('x', this.range ? from : 0);
    this.brush.setAttribute('width', this.range ? to - from : 0);
    this.note.textContent = this.range ? this.dimension.describe(from, to) : this.dimension.unit;
    this.node.classList.toggle('filtered', this.range !== undefined);
  }

  /** A drag inside the brush moves it, one outside makes a new one, and a click outside clears it. */
  #startDrag(down) {
    const { first, end } = this.dimension;
    const { left, width } = this.svg.getBoundingClientRect();
    const edgeAt = ({ clientX }) => first + Math.round(clamp((clientX - left) / width, 0, 1) * (end - first));
    const [start, held] = [edgeAt(down), down.target === this.brush && this.range];
    const follow = (event) => {
      const edge = edgeAt(event);
      const shift = held && clamp(edge - start, first - held[0], end - held[1]);
      const [from, to] = held ? held.map((bin) => bin + shift) : [Math.min(start, edge), Math.max(start, edge)];
      const range = from < to ? [from, to] : undefined;
      if (String(range) === String(this.range)) return;
      this.range = range;
      this.#draw();
      this.onBrush();
    };
    this.svg.setPointerCapture(down.pointerId);
    this.svg.onpointermove = this.svg.onpointerup = follow;
    this.svg.onlostpointercapture = () => (this.svg.onpointermove = this.svg.onpointerup = null);
  }
}
