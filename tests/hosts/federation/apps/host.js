import { computed } from '@crosstore/core';
import { count } from './contract.js';

computed(() => count.get() * 2).subscribe((double) => {
  document.querySelector('output').textContent = `Twice ${double}`;
});
import('react_app/mount').then(({ mount }) => mount(document.querySelector('#react')));
import('vue_app/mount').then(({ mount }) => mount(document.querySelector('#vue')));
