import { NARROWEST_FOR_RIGHT } from './dock';

export const STYLES = /* css */ `
:host { all: initial; display: block; }
/* The host takes up room after the page, so that the page's end can be scrolled into view. */
:host([data-side='bottom']) { height: var(--size); }
* { box-sizing: border-box; }
[hidden] { display: none !important; }

.panel {
  color-scheme: light dark;
  /* The host's reset does not reset custom properties, so each is set here, or the page's would show through. */
  --tint: initial;
  --surface: light-dark(#ffffff, #16181d);
  --raised: light-dark(#f5f6f8, #1e2128);
  --border: light-dark(#dfe2e8, #30343e);
  --text: light-dark(#1c2029, #e3e6ec);
  --muted: light-dark(#626a79, #98a0b0);
  --accent: light-dark(#4a4fd8, #a2a7ff);
  --good: light-dark(#13733f, #6fd39a);
  --warning: light-dark(#935600, #f0bd62);
  --bad: light-dark(#c2283a, #ff8f98);
  --number: light-dark(#0b62b8, #7dbcff);
  --mono: 11px/18px ui-monospace, 'SF Mono', Menlo, Consolas, 'DejaVu Sans Mono', monospace;
  position: fixed; z-index: 2147483647; inset: auto 0 0 0; height: var(--size);
  max-width: 100vw; max-height: 100vh;
  display: flex; flex-direction: column; container-type: size; direction: ltr;
  background: var(--surface); color: var(--text); font: 12px/18px system-ui, sans-serif;
  box-shadow: 0 0 0 1px var(--border), 0 0 24px #0002; outline: none;
}
:host([data-side='right']) .panel { inset: 0 0 0 auto; width: var(--size); height: auto; }
.panel :focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }

.handle { position: absolute; z-index: 1; inset: -4px 0 auto; height: 7px; cursor: ns-resize; touch-action: none; }
:host([data-side='right']) .handle { inset: 0 auto 0 -4px; width: 7px; height: auto; cursor: ew-resize; }
.handle:hover, .handle:focus-visible { background: var(--accent); }

.toolbar { display: flex; align-items: center; gap: 4px; padding: 5px 8px 5px 12px; background: var(--raised); }
h1 { margin: 0 10px 0 0; font-size: 13px; color: var(--accent); }
.spacer { flex: 1; }
input {
  flex: 0 1 320px; min-width: 60px; height: 26px; padding: 0 8px; font: inherit; color: inherit;
  background: var(--surface); border: 1px solid var(--border); border-radius: 6px;
}
button { padding: 5px; border: 0; border-radius: 6px; font: inherit; color: var(--muted); background: none; cursor: pointer; }
button:hover { color: var(--text); background: var(--border); }
button[aria-pressed='true'] { color: var(--surface); background: var(--warning); }
button svg { display: block; width: 16px; fill: none; stroke: currentColor; stroke-width: 1.5; stroke-linecap: round; stroke-linejoin: round; }
@media (width < ${NARROWEST_FOR_RIGHT}px) { .side-switch { display: none; } }
.more { margin: 2px 0; padding: 2px 8px; color: var(--accent); }
.scroller > .more { margin: 6px 14px; }

.panes {
  flex: 1; min-height: 0; display: grid; gap: 1px; padding-top: 1px; background: var(--border);
  grid-template: minmax(0, 1fr) / minmax(0, 26fr) minmax(0, 33fr) minmax(0, 41fr);
}
@container (width < 1000px) {
  .panes { grid-template: repeat(2, minmax(0, 1fr)) / minmax(0, 2fr) minmax(0, 3fr); }
  .log { grid-area: 1 / 2 / 3; }
}
@container (width < 700px) {
  .panes { grid-template: minmax(0, 3fr) minmax(0, 3fr) minmax(0, 4fr) / minmax(0, 1fr); }
  .log { grid-area: auto; }
}
/* With no room to stack them, the panes are swiped through, and the next one shows at the edge. */
@container (width < 700px) and (height < 560px) {
  .panes { grid-template: minmax(0, 1fr) / repeat(3, 88%); overflow-x: auto; scroll-snap-type: x mandatory; }
  .pane { scroll-snap-align: center; }
  .panes .scroller { overscroll-behavior-x: auto; }
}
.pane { display: flex; flex-direction: column; background: var(--surface); }
header { display: flex; padding: 4px 12px; border-bottom: 1px solid var(--border); }
h2 { margin: 0; font-size: 10.5px; letter-spacing: 0.06em; text-transform: uppercase; color: var(--muted); }
.scroller { flex: 1; overflow: auto; contain: strict; overscroll-behavior: contain; scrollbar-width: thin; }
.note { flex: none; margin-left: auto; font-size: 11px; color: var(--muted); }
.empty { margin: 24px; text-align: center; color: var(--muted); }

summary { position: relative; display: block; cursor: pointer; }
summary:hover { background: var(--raised); }
summary::before {
  content: ''; position: absolute; left: 3px; top: 6px; width: 5px; height: 5px; rotate: -45deg;
  border: solid var(--muted); border-width: 0 1.5px 1.5px 0;
}
[open] > summary::before { rotate: 45deg; }
summary.leaf { cursor: default; }
summary.leaf::before { content: none; }
summary.line { padding-left: 15px; }
.row { padding: 4px 12px 4px 22px; }
.row::before { left: 8px; top: 10px; }
.scroller > div > details { border-bottom: 1px solid color-mix(in srgb, var(--border) 55%, transparent); }
.parts { margin-left: 12px; padding-right: 6px; }
.row + .parts { margin-left: 20px; }
.line { display: flex; align-items: center; gap: 6px; white-space: nowrap; }
.name, .key, .value, .badge, .script { overflow: hidden; text-overflow: ellipsis; }
.name { font-weight: 600; }
/* Names differ at their ends, so a row wraps where it would cut one short. */
.row > .line:first-child { flex-wrap: wrap; row-gap: 0; }
.row .name, .row .key { white-space: normal; overflow-wrap: anywhere; }
.name:empty, .text:empty { display: none; }
.key, .value, .text, .script, .added, .removed, time { font: var(--mono); }
.key { flex: none; max-width: 60%; color: var(--accent); }
.text { padding: 2px 0 4px 15px; white-space: pre-wrap; overflow-wrap: anywhere; }
.is-string, .added { color: var(--good); }
.is-number, .is-bigint, .is-boolean { color: var(--number); }
.is-object, .is-undefined, .is-symbol, .is-function, .to, .remark, .stack, time { color: var(--muted); }
.is-error, .removed { color: var(--bad); }

.badge, .script {
  padding: 0 6px; border-radius: 8px; font-size: 10.5px; line-height: 16px;
  color: var(--tint, var(--muted)); background: color-mix(in srgb, currentColor 11%, transparent);
}
.owner, .contract { --tint: var(--accent); }
.waiting, .origin { --tint: var(--warning); }
.failed { --tint: var(--bad); }
.log .badge { flex-shrink: 4; min-width: 32px; }
.log .waiting, .log .failed { flex: none; }
.script { --tint: light-dark(oklch(0.46 0.13 var(--hue)), oklch(0.82 0.11 var(--hue))); border-radius: 4px; }
.byline, .scripts { display: flex; align-items: center; gap: 4px; min-width: 0; color: var(--muted); }
.byline { gap: 6px; margin-left: auto; }
.kind { flex: none; width: 46px; font-size: 9.5px; font-weight: 700; text-transform: uppercase; color: var(--muted); }
.change .name { font-weight: 400; }
.call .kind { color: var(--accent); }
.error .kind { color: var(--bad); }
.error { background: color-mix(in srgb, var(--bad) 7%, transparent); }
.log .row > .line + .line { padding-left: 52px; }

.graph .scroller { display: flex; background: radial-gradient(var(--border) 0.8px, transparent 1px) 0 0 / 14px 14px; }
.graph svg { flex: none; width: 100%; margin: auto; }
.box { cursor: pointer; }
.panel .box:focus-visible { outline-offset: 2px; }
.box rect { fill: var(--raised); stroke: var(--tint, var(--muted)); transition: fill 0.6s; }
.box text { font: var(--mono); fill: var(--text); text-anchor: middle; dominant-baseline: central; }
.box:is(.waiting, .idle, .empty) rect { stroke-dasharray: 3 3; }
.box.dimmed { opacity: 0.3; }
.box.lit rect { fill: light-dark(#c9f2d8, #1d5236); stroke: var(--good); transition: none; }
.arrow { fill: none; stroke: color-mix(in srgb, var(--muted) 65%, transparent); stroke-width: 1.2; transition: stroke 0.6s; }
.arrow.lit { stroke: var(--good); stroke-width: 1.8; transition: none; }
@media (prefers-reduced-motion) { .box rect, .arrow { transition: none; } }
`;
