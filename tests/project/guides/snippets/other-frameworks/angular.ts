// angular.ts
import { DestroyRef, inject, signal, untracked, type Signal } from '@angular/core';
import type { Readable } from '@crosstore/core';

export function injectStore<T>(store: Readable<T>): Signal<T> {
  const value = signal(store.get());
  inject(DestroyRef).onDestroy(store.subscribe((next) => untracked(() => value.set(next))));
  return value.asReadonly();
}
