// @vitest-environment jsdom
import '@angular/compiler';
import { Component, provideZonelessChangeDetection } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { computed, contract, createStore, provide } from '@crosstore/core';
import { resetShared } from '@crosstore/core/testing';
import { html, LitElement } from 'lit';
import { h, render } from 'preact';
import { afterEach, describe, expect, test, vi } from 'vitest';

const load = (name) => import(`./snippets/other-frameworks/${name}.ts`);
let elements = 0;

/** Each shows `store` in a button inside `target`, and returns the function that unmounts. */
const frameworks = {
  async Angular(target, store, onClick) {
    const { injectStore } = await load('angular');
    const Counter = Component({
      selector: `counter-${elements++}`,
      template: '<button (click)="onClick()">{{ count() }}</button>',
    })(
      class {
        count = injectStore(store);
        onClick = onClick;
      },
    );
    const app = await createApplication({ providers: [provideZonelessChangeDetection()] });
    app.bootstrap(Counter, target);
    return () => app.destroy();
  },

  async Lit(target, store, onClick) {
    const { watchStore } = await load('lit');
    class Counter extends LitElement {
      count = watchStore(this, store);
      createRenderRoot() {
        return this;
      }
      render() {
        return html`<button @click=${onClick}>${this.count()}</button>`;
      }
    }
    customElements.define(`counter-${elements++}`, Counter);
    const element = new Counter();
    // Moving an element disconnects it, and connects it again.
    document.body.append(element);
    target.append(element);
    return () => element.remove();
  },

  async Preact(target, store, onClick) {
    const { useStore } = await load('preact');
    const Counter = () => h('button', { onClick }, useStore(store));
    render(h(Counter), target);
    return () => render(null, target);
  },
};

afterEach(resetShared);

describe.each(Object.entries(frameworks))('%s', (_name, mount) => {
  const newTarget = () => document.body.appendChild(document.createElement('div'));
  const shows = (target, text) =>
    vi.waitFor(() => expect(target.textContent).toBe(text), { timeout: 10_000 });

  test('follows a store, writes it, and unsubscribes at unmount', async () => {
    let isSubscribed = false;
    const start = () => ((isSubscribed = true), () => (isSubscribed = false));
    const count = createStore(1, { start });
    const target = newTarget();
    const double = computed(() => count.get() * 2);
    const unmount = await mount(target, double, () => count.update((value) => value + 1));
    await shows(target, '2');
    target.querySelector('button').click();
    await shows(target, '4');
    count.set(10);
    await shows(target, '20');
    expect(isSubscribed).toBe(true);
    unmount();
    await vi.waitFor(() => expect(isSubscribed).toBe(false), { timeout: 10_000 });
  });

  test('follows a contract as its owner comes and goes', async () => {
    const user = contract('account/user@1', { fallback: 'Nobody' });
    const target = newTarget();
    const unmount = await mount(target, user, () => {});
    await shows(target, 'Nobody');
    const withdraw = provide(user, { owner: 'account', store: createStore('Ada') });
    await shows(target, 'Ada');
    withdraw();
    await shows(target, 'Nobody');
    unmount();
  });
});
