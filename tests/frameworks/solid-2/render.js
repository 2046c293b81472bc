import { render as renderInto } from '@solidjs/web';

/** The part of Solid's testing library that the tests use. Its stable release is for Solid 1. */
export function render(ui) {
  const container = document.body.appendChild(document.createElement('div'));
  return { container, unmount: renderInto(ui, container) };
}
